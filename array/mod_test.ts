import assert from "node:assert/strict";
import { test } from "node:test";
import * as array from "./mod.ts";

const KEYED = "chunkBy countBy groupBy indexBy maxBy minBy partition sortBy sumBy unique".split(
  " ",
);
const PAIRED = [
  "difference",
  "hasSameMembers",
  "intersection",
  "isSubset",
  "symmetricDifference",
  "union",
];
const OTHER_ARGUMENTS = {
  ...Object.fromEntries(KEYED.map((name) => [name, ["length"]])),
  ...Object.fromEntries(PAIRED.map((name) => [name, [["a"]]])),
  binarySearch: ["a"],
  chunk: [2],
  compact: [],
  dropTrailingNullish: [],
  dropWhile: [() => false],
  padArrayEnd: [1],
  padArrayStart: [1],
  paginate: [],
  smartJoin: [],
  takeWhile: ["length"],
  windowed: [2],
};

test("array functions take any iterable, and neither change nor return their input", () => {
  const items = Object.freeze(["ccc", "a", "bb"]);
  for (const [name, args] of Object.entries(OTHER_ARGUMENTS)) {
    const result = array[name](items, ...args);
    assert.notEqual(result, items, name);
    assert.deepEqual(array[name](new Set(items), ...args), result, name);
    assert.deepEqual(array[name](items.values(), ...args), result, name);
  }
});

test("array functions refuse strings and what is not iterable", () => {
  for (const [name, args] of Object.entries(OTHER_ARGUMENTS)) {
    for (const bad of ["abc", null, undefined, 5, { length: 1 }]) {
      const expected = { name: "TypeError", message: /^Cannot .*"(items|a)" must be/ };
      assert.throws(() => array[name](bad, ...args), expected);
    }
  }
});

test("array functions call `by` once for each item, with its index", () => {
  for (const name of KEYED) {
    const calls = [];
    array[name](["a", "b", "a"], (...args) => calls.push(args));
    assert.deepEqual(calls, [["a", 0], ["b", 1], ["a", 2]], name);
    assert.throws(() => array[name]([], null), { name: "TypeError", message: /"by" .* null/ });
  }
});

test("set operations get through 200,000 items on each side", () => {
  const a = array.range(200_000);
  const b = a.toReversed();
  assert.equal(array.difference(a, b).length, 0);
  assert.equal(array.intersection(a, b).length, a.length);
  assert.equal(array.isSubset(a, b, { sameCounts: true }), true);
  assert.equal(array.hasSameMembers(a, b), true);
});

test("array functions get through a million items", () => {
  const items = array.range(1e6);
  const last = 1e6 - 1;
  assert.equal(array.compact(items).length, last);
  assert.equal(array.union(items, [-1]).length, 1e6 + 1);
  assert.deepEqual(array.symmetricDifference(items, items.slice(1)), [0]);
  assert.equal(array.unzip(array.zip(items, items))[1].at(-1), last);
  assert.deepEqual(array.windowed(items, 2).at(-1), [last - 1, last]);
  assert.equal(array.chunkBy(items, (n) => n >> 1).length, 5e5);
  assert.equal(array.takeWhile(items, (n) => n < last).length, last);
  assert.deepEqual(array.dropWhile(items, (n) => n < last), [last]);
  assert.deepEqual(array.cartesianProduct(items, ["a"]).at(-1), [last, "a"]);
  assert.equal(array.sortBy(items, [(n) => n > 5, { by: (n) => n, descending: true }])[6], last);
});
