import assert from "node:assert/strict";
import { test } from "node:test";
import { padArrayEnd } from "./pad_array_end.ts";

test("padArrayEnd() pads and never cuts", () => {
  assert.deepEqual(padArrayEnd([1], 3, 0), [1, 0, 0]);
  assert.deepEqual(padArrayEnd([1], 2), [1, undefined]);
  assert.deepEqual(padArrayEnd([1, 2], 1, 0), [1, 2]);
});

test("padArrayEnd() refuses a bad length", () => {
  assert.throws(() => padArrayEnd([], Infinity), { name: "RangeError", message: /"length"/ });
  assert.throws(() => padArrayEnd([], 1e9), { name: "LimitError" });
});
