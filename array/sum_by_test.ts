import assert from "node:assert/strict";
import { test } from "node:test";
import { sumBy } from "./sum_by.ts";

test("sumBy() counts nullish values as 0, but does not hide NaN", () => {
  assert.equal(sumBy([{ n: 1.5 }, {}, { n: null }, { n: 2 }], "n"), 3.5);
  assert.equal(sumBy([], "n"), 0);
  assert.equal(sumBy([1, NaN], Number), NaN);
});

test("sumBy() names the item whose value is no number", () => {
  assert.throws(() => sumBy([{ n: 1 }, { n: "2" }], "n"), {
    name: "TypeError",
    message: 'Cannot sum: "by" must be a number for items[1], got "2"',
  });
});
