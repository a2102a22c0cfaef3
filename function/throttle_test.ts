import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { throttle } from "./throttle.ts";

test("throttle() runs the first call at once, and keeps the last of the rest", () => {
  const runs = [];
  const throttled = throttle((n) => runs.push(n), Infinity);
  for (const n of [1, 2, 3]) throttled(n);
  assert.deepEqual([runs, throttled.pending], [[1], true]);
  throttled.flush();
  throttled(4);
  assert.deepEqual(runs, [1, 3]);
  throttled.cancel();
  throttled(5);
  assert.deepEqual([runs, throttled.pending], [[1, 3, 5], false]);
});

test("throttle() spaces runs in a busy loop, and ends with the last call", async () => {
  using timers = fakeTimers();
  const runs = [];
  const throttled = throttle((n) => runs.push([n, timers.time]), 10);
  for (; timers.time < 25; timers.time++) throttled(timers.time);
  await timers.advance(100);
  assert.deepEqual(runs, [[0, 0], [10, 10], [20, 20], [24, 30]]);
});

test("throttle() refuses wrong arguments", () => {
  assert.throws(() => throttle(null, 1), /"fn"/);
  assert.throws(() => throttle(String, NaN), RangeError);
});
