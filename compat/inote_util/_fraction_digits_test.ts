import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../../tests/support/property.ts";
import { RUNTIME } from "../../tools/runtime.ts";
import { fractionDigits } from "./_fraction_digits.ts";

test("fractionDigits() gives digits for zero and for tiny numbers", () => {
  assert.equal(fractionDigits(0, 36), "0");
  assert.match(fractionDigits(0, 10), /^0+$/);
  assert.match(fractionDigits(2.5e-7, 10), /^0{6}2\d+$/);
});

test("fractionDigits() agrees with V8's toString()", { skip: RUNTIME === "bun" }, () => {
  const fractions = fc.double({ min: 1e-6, max: 1, maxExcluded: true, noNaN: true });
  const nearCarries = fc.integer({ min: 1, max: 1295 }).map((count) => count / 1296);
  fc.assert(fc.property(fc.oneof(fractions, nearCarries), (value) => {
    for (const radix of [10, 16, 36]) {
      assert.equal(fractionDigits(value, radix), value.toString(radix).slice(2));
    }
  }));
});
