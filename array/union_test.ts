import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { union } from "./union.ts";

test("union() keeps the first of equal items", () => {
  assert.deepEqual(union([NaN, "__proto__", NaN], new Set(["__proto__", 1])), [
    NaN,
    "__proto__",
    1,
  ]);
  assert.deepEqual(union([[1]], [[1]]), [[1], [1]]);
  assert.deepEqual(union([{ id: 1, n: 1 }], [{ id: 1, n: 2 }, { id: 2 }], { by: "id" }), [{
    id: 1,
    n: 1,
  }, { id: 2 }]);
  assert.deepEqual(union([], []), []);
});

test("union() agrees with es-toolkit", () => {
  const list = fc.array(fc.oneof(fc.nat(9), fc.constant(NaN)));
  const by = (n) => n % 4;
  fc.assert(fc.property(list, list, (a, b) => {
    assert.deepEqual(union(a, b), toolkit.union(a, b));
    assert.deepEqual(union(a, b, { by }), toolkit.unionBy(a, b, by));
  }));
});

test("union() refuses a third list", () => {
  for (const third of [[3], new Set([3])]) {
    assert.throws(() => union([1], [2], third), /^TypeError: .*"options" .* not a third list/);
  }
});
