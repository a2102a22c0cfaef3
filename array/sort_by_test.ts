import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { sortBy } from "./sort_by.ts";

test("sortBy() is stable, with missing keys last, in both directions", () => {
  const keys = fc.array(fc.constantFrom(-1, 2, 10, null, undefined, NaN, new Date(NaN)));
  fc.assert(fc.property(keys, fc.boolean(), (keys, descending) => {
    const items = keys.map((key, id) => ({ key, id }));
    const order = descending ? [10, 2, -1] : [-1, 2, 10];
    assert.deepEqual(
      sortBy(items, "key", { descending }).map(({ id }) => id),
      [
        ...order.flatMap((key) => items.filter((item) => item.key === key)),
        ...items.filter((item) => !order.includes(item.key)),
      ].map(({ id }) => id),
    );
  }));
});

test("sortBy() orders text, dates and several keys", () => {
  assert.deepEqual(sortBy(["b", "C", "a"], String), ["a", "b", "C"]);
  assert.deepEqual(sortBy([10, 9], (n) => new Date(n)), [9, 10]);
  assert.deepEqual(sortBy([3, 2, 1, 4], (n) => [n % 2, -n]), [4, 2, 3, 1]);
});

test("sortBy() takes a comparator", () => {
  const { compare } = new Intl.Collator("en", { numeric: true });
  assert.deepEqual(sortBy(["a10", "a9"], String, { compare }), ["a9", "a10"]);
  assert.throws(() => sortBy([], "a", { compare: 1 }), { name: "TypeError", message: /"compare"/ });
  assert.throws(() => sortBy([], "a", "desc"), { name: "TypeError", message: /"options"/ });
});

test("sortBy() orders by a list of keys, with missing ones last in each", () => {
  const rows = [[1, null], [NaN, "b"], [1, "a"], [2, "a"], [undefined, "c"], [1, "B"]];
  assert.deepEqual(sortBy(rows, [0, { by: (row) => row[1], descending: true }]), [
    [1, "B"],
    [1, "a"],
    [1, null],
    [2, "a"],
    [undefined, "c"],
    [NaN, "b"],
  ]);
  assert.deepEqual(sortBy(rows, []), rows);
});

test("sortBy() takes from the options what a key does not say", () => {
  const words = ["a10", "b", "a9", "a08"];
  const { compare } = new Intl.Collator("en", { numeric: true });
  const keys = [(word) => word[0], { by: (word) => word, descending: false, compare }];
  assert.deepEqual(sortBy(words, keys, { descending: true }), ["b", "a08", "a9", "a10"]);
});

test("sortBy() names the key that is wrong", () => {
  assert.throws(() => sortBy([], ["a", null]), /^TypeError: .*"by\[1\]" .* got null/);
  assert.throws(() => sortBy([], [{ key: "a" }]), /^TypeError: .*"by\[0\].by" .* got undefined/);
});

test("sortBy() with a list of keys agrees with es-toolkit's orderBy()", () => {
  const row = fc.record({ n: fc.nat(3), word: fc.constantFrom("a", "b", "c"), id: fc.nat() });
  fc.assert(fc.property(fc.array(row), fc.boolean(), (rows, descending) => {
    assert.deepEqual(
      sortBy(rows, [{ by: "n", descending }, "word"]),
      toolkit.orderBy(rows, ["n", "word"], [descending ? "desc" : "asc", "asc"]),
    );
  }));
});
