import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { deburr } from "./deburr.ts";

test("deburr() strips Latin letters, however their accents are encoded", () => {
  for (const form of ["NFC", "NFD"]) {
    assert.equal(
      deburr("Tiếng Việt, Ǿrsted, İǣ, q\u0323\u0307".normalize(form)),
      "Tieng Viet, Orsted, Iae, q",
    );
  }
  assert.equal(deburr("é".repeat(1e6)), "e".repeat(1e6));
  assert.equal(deburr(""), "");
  assert.throws(() => deburr(null), /^TypeError: .*"text" .* got null/);
});

test("deburr() leaves other scripts and emoji as they are", () => {
  for (const form of ["NFC", "NFD"]) {
    const text = "йё ά が 한국 नमस्ते 1️⃣ ❤️ 𐐀 × ≠ \ud800".normalize(form);
    assert.equal(deburr(text), text);
  }
});

test("deburr() agrees with es-toolkit on Latin text", () => {
  const letter = fc.oneof(
    fc.integer({ min: 0x20, max: 0x233 }),
    fc.integer({ min: 0x1ea0, max: 0x1ef9 }),
  );
  fc.assert(fc.property(fc.array(letter, { size: "medium" }), (codes) => {
    const text = `${String.fromCodePoint(...codes)}e\u0301`;
    assert.equal(deburr(text), toolkit.deburr(text));
  }));
});
