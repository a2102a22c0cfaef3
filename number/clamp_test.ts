import assert from "node:assert/strict";
import { test } from "node:test";
import { clamp } from "./clamp.ts";

test("clamp() keeps a number within bounds", () => {
  const values = [-Infinity, 0, 1.5, 3, NaN];
  assert.deepEqual(values.map((value) => clamp(value, 1, 2)), [1, 1, 1.5, 2, NaN]);
  assert.equal(clamp(5, -Infinity, Infinity), 5);
  assert.equal(clamp(5, 1, 1), 1);
});

test("clamp() refuses crossed bounds and what is no number", () => {
  assert.throws(() => clamp(1, 5, 2), {
    name: "RangeError",
    message: 'Cannot clamp: "max" must be a number of at least 5, got 2',
  });
  assert.throws(() => clamp(1, NaN, 2), { name: "RangeError", message: /"min"/ });
  assert.throws(() => clamp(1, 0), { name: "TypeError", message: /"max"/ });
  assert.throws(() => clamp("1", 0, 2), { name: "TypeError", message: /"value"/ });
});
