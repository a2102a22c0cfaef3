import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { symmetricDifference } from "./symmetric_difference.ts";

test("symmetricDifference() gives what one side lacks, once", () => {
  assert.deepEqual(symmetricDifference([NaN, 1, 1], [2, NaN, 2]), [1, 2]);
  assert.deepEqual(symmetricDifference(["a", "bb"], ["c", "ddd"], { by: "length" }), ["bb", "ddd"]);
  assert.deepEqual(symmetricDifference([], []), []);
});

test("symmetricDifference() agrees with es-toolkit", () => {
  const list = fc.array(fc.oneof(fc.nat(9), fc.constant(NaN)));
  const by = (n) => n % 6;
  fc.assert(fc.property(list, list, (a, b) => {
    assert.deepEqual(symmetricDifference(a, b), toolkit.xor(a, b));
    assert.deepEqual(symmetricDifference(a, b, { by }), toolkit.xorBy(a, b, by));
  }));
});

test("symmetricDifference() refuses a third list", () => {
  for (const third of [[3], new Set([3])]) {
    assert.throws(
      () => symmetricDifference([1], [2], third),
      /^TypeError: .*"options" .* not a third list/,
    );
  }
});
