import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { capitalize } from "./capitalize.ts";

test("capitalize() handles astral letters, marks and letters whose cases differ in length", () => {
  assert.deepEqual(["", "𐐨𐐀", "e\u0301A", "😀A", "İZ", "ΩΣ", " a"].map(capitalize), [
    "",
    "𐐀𐐨",
    "E\u0301a",
    "😀a",
    "İz",
    "Ως",
    " a",
  ]);
  assert.throws(() => capitalize(1), /^TypeError: .*"text" .* got 1/);
});

test("capitalize() agrees with es-toolkit", () => {
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom(..."aBéÉßяЯİ1 -") }), (text) => {
    assert.equal(capitalize(text), toolkit.capitalize(text));
  }));
});
