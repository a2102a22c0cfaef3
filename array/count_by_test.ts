import assert from "node:assert/strict";
import { test } from "node:test";
import { countBy } from "./count_by.ts";

test("countBy() counts any word like any other", () => {
  assert.deepEqual([...countBy(["valueOf", "x", "valueOf"])], [["valueOf", 2], ["x", 1]]);
  assert.deepEqual([...countBy(["__proto__", NaN, NaN])], [["__proto__", 1], [NaN, 2]]);
});

test("countBy() counts by key", () => {
  assert.deepEqual([...countBy(["aa", "b", "cc"], "length")], [[2, 2], [1, 1]]);
});
