import assert from "node:assert/strict";
import { test } from "node:test";
import { descending } from "./descending.ts";

test("descending() reverses an order and keeps ties", () => {
  const byLength = descending((a, b) => a.length - b.length);
  assert.deepEqual(["a", "cc", "b"].sort(byLength), ["cc", "a", "b"]);
  assert.deepEqual([null, 9, 10].sort(descending()), [10, 9, null]);
});

test("descending() refuses what is no function", () => {
  assert.throws(() => descending("age"), { name: "TypeError", message: /"compare" .* "age"/ });
});
