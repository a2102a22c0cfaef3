import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { parseInteger } from "./parse_integer.ts";

test("parseInteger() reads signs, leading zeros and surrounding white space", () => {
  assert.deepEqual(["+5", "007", " -12\r\n", "-0"].map(parseInteger), [5, 7, -12, 0]);
});

test("parseInteger() gives undefined unless the whole text is an integer", () => {
  const texts = ["", " ", "-", "1.0", "1e3", "0x10", "1_000", "1,000", "1 2", "12px", "١", "NaN"];
  for (const text of [...texts, null, undefined]) assert.equal(parseInteger(text), undefined);
  assert.equal(parseInteger(`${"1".repeat(1e6)}x`), undefined);
});

test("parseInteger() is exact or gives undefined", () => {
  assert.equal(parseInteger("9007199254740991"), Number.MAX_SAFE_INTEGER);
  assert.equal(parseInteger("-9007199254740992"), undefined);
  fc.assert(fc.property(fc.bigInt(-(2n ** 54n), 2n ** 54n), (big) => {
    const isSafe = -(2n ** 53n) < big && big < 2n ** 53n;
    assert.equal(parseInteger(String(big)), isSafe ? Number(big) : undefined);
  }));
});

test("parseInteger() refuses what is not text", () => {
  assert.throws(() => parseInteger(5), { name: "TypeError", message: /"text" .* got 5/ });
});
