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
