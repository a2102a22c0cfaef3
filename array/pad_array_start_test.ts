import assert from "node:assert/strict";
import { test } from "node:test";
import { padArrayStart } from "./pad_array_start.ts";

test("padArrayStart() pads and never cuts", () => {
  assert.deepEqual(padArrayStart([[1]], 3, []), [[], [], [1]]);
  assert.deepEqual(padArrayStart([1], 2), [undefined, 1]);
  assert.deepEqual(padArrayStart([1, 2], 1, 0), [1, 2]);
});

test("padArrayStart() refuses a bad length", () => {
  assert.throws(() => padArrayStart([], -1), { name: "RangeError", message: /"length"/ });
  assert.throws(() => padArrayStart([], 1e9), { name: "LimitError" });
});
