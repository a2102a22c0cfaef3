import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { sum } from "./sum.ts";

test("sum() adds up any iterable", () => {
  assert.deepEqual([[], [1, NaN], new Set([1, 2]), Uint8Array.of(255, 255)].map(sum), [
    0,
    NaN,
    3,
    510,
  ]);
  assert.equal(sum(new Array(1e6).fill(2)), 2e6);
});

test("sum() refuses what is not a number", () => {
  assert.throws(
    () => sum([1, "2"]),
    /^TypeError: Cannot sum: "numbers\[1\]" must be a number, got "2"/,
  );
  for (const numbers of ["12", null, [null], new Array(1), BigInt64Array.of(1n)]) {
    assert.throws(() => sum(numbers), /^TypeError: Cannot sum: "numbers/);
  }
});

test("sum() agrees with es-toolkit", () => {
  fc.assert(
    fc.property(
      fc.array(fc.double()),
      (numbers) => assert.equal(sum(numbers), toolkit.sum(numbers)),
    ),
  );
});
