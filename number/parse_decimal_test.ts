import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { parseDecimal } from "./parse_decimal.ts";

test("parseDecimal() reads fractions and exponents", () => {
  const texts = ["0", "-0.0", "+1.50", ".5", "5.", " 1E-3\n", "6.02e23"];
  assert.deepEqual(texts.map(parseDecimal), [0, 0, 1.5, 0.5, 5, 0.001, 6.02e23]);
});

test("parseDecimal() gives undefined unless the whole text is a finite decimal", () => {
  const texts = ["", " ", ".", "e3", "1e", "1.2.3", "1,5", "0x10", "Infinity", "NaN", "1e999"];
  for (const text of [...texts, null, undefined]) assert.equal(parseDecimal(text), undefined);
  const digits = "1".repeat(1e6);
  assert.equal(parseDecimal(`${digits}.${digits}e${digits}x`), undefined);
});

test("parseDecimal() never rounds an integer", () => {
  assert.equal(parseDecimal("9007199254740991"), Number.MAX_SAFE_INTEGER);
  assert.equal(parseDecimal("9007199254740993"), undefined);
  assert.equal(parseDecimal("-9007199254740993.00"), undefined);
});

test("parseDecimal() reads back every finite number", () => {
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    assert.equal(parseDecimal(value.toExponential()), value + 0);
  }));
});

test("parseDecimal() refuses what is not text", () => {
  assert.throws(() => parseDecimal(5), { name: "TypeError", message: /"text" .* got 5/ });
});
