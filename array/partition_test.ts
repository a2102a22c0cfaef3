import assert from "node:assert/strict";
import { test } from "node:test";
import { partition } from "./partition.ts";

test("partition() splits by a test or a truthy property", () => {
  assert.deepEqual(partition([5, 6, 7], (_, index) => index !== 1), [[5, 7], [6]]);
  assert.deepEqual(partition(["", "a"], "length"), [["a"], [""]]);
  assert.deepEqual(partition([], Boolean), [[], []]);
});
