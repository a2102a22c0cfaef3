import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { binarySearch } from "./binary_search.ts";
import { sortBy } from "./sort_by.ts";

test("binarySearch() gives the first match, or the complement of where one would go", () => {
  assert.deepEqual([0, 1, 2, 3, 4].map((n) => binarySearch([1, 1, 1, 3], n)), [-1, 0, -4, 3, -5]);
  assert.equal(binarySearch([], 1), -1);
  assert.equal(binarySearch(Float64Array.of(1, 2, NaN), NaN), 2);
  assert.equal(binarySearch([new Date(1), new Date(2)], new Date(2)), 1);
  assert.equal(
    binarySearch(["B", "a"], "a", { compare: (a, b) => Number(a > b) - Number(a < b) }),
    1,
  );
});

test("binarySearch() finds whatever sortBy() has sorted", () => {
  const key = fc.oneof(fc.nat(9), fc.constantFrom("a", "A", "b", "😀", null));
  fc.assert(
    fc.property(fc.array(fc.record({ key })), key, fc.boolean(), (items, wanted, descending) => {
      const sorted = sortBy(items, "key", { descending });
      const added = sortBy([{ key: wanted }, ...items], "key", { descending });
      const place = added.findIndex((item) => item.key === wanted);
      const isThere = items.some((item) => item.key === wanted);
      assert.equal(
        binarySearch(sorted, wanted, { by: "key", descending }),
        isThere ? place : ~place,
      );
    }),
  );
});

test("binarySearch() reads at most 20 of a million items", () => {
  let reads = 0;
  const by = (n) => (reads++, n);
  assert.equal(binarySearch(Array.from({ length: 1e6 }, (_, n) => n), 765_432, { by }), 765_432);
  assert.ok(reads <= 20, `${reads}`);
});

test("binarySearch() refuses a key without an order, and wrong options", () => {
  assert.throws(() => binarySearch([{ id: 1 }], { id: 2 }), /^TypeError: .*"key" .* got an object/);
  assert.throws(() => binarySearch([], 1, (a, b) => a - b), /^TypeError: .*"options"/);
  assert.throws(() => binarySearch([], 1, { compare: 1 }), /^TypeError: .*"compare"/);
});
