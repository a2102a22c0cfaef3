import assert from "node:assert/strict";
import { test } from "node:test";
import { groupBy } from "./group_by.ts";

test("groupBy() keeps order and the type of keys", () => {
  const groups = groupBy([2, "2", "__proto__", 2], (item) => item);
  assert.deepEqual([...groups], [[2, [2, 2]], ["2", ["2"]], ["__proto__", ["__proto__"]]]);
});

test("groupBy() reads getters, indexes and symbols, and nothing from a nullish item", () => {
  const symbol = Symbol();
  assert.deepEqual([...groupBy([new Set([7]), null], "size").keys()], [1, undefined]);
  assert.deepEqual([...groupBy([["a", "b"]], 0).keys()], ["a"]);
  assert.deepEqual([...groupBy([{ [symbol]: 1 }], symbol).keys()], [1]);
});

test("groupBy() takes the names on Object.prototype as ordinary properties", () => {
  for (const name of ["constructor", "__proto__", "valueOf"]) {
    assert.deepEqual([...groupBy([{ [name]: "a" }, {}, null], name).keys()], ["a", undefined]);
  }
});
