import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { unique } from "./unique.ts";

test("unique() keeps the first of equal items", () => {
  assert.deepEqual(unique([1, "1", NaN, 1, NaN, null, undefined]), [1, "1", NaN, null, undefined]);
  const items = [{ id: 1, n: 0 }, { id: 2, n: 1 }, { id: 1, n: 2 }];
  assert.deepEqual(unique(items, "id"), items.slice(0, 2));
});

test("unique() agrees with a search for the first of each key", () => {
  fc.assert(fc.property(fc.array(fc.nat(30)), (items) => {
    const expected = items.filter((n, index) => items.findIndex((m) => m % 5 === n % 5) === index);
    assert.deepEqual(unique(items, (n) => n % 5), expected);
  }));
});
