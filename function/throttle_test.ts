import assert from "node:assert/strict";
import { test } from "node:test";
import { waitUntil } from "../async/wait_until.ts";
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
  const runs = [];
  const throttled = throttle((n) => runs.push(n), 10);
  const start = performance.now();
  let n = 0;
  while (runs.length < 4) throttled(n++);
  assert.ok(performance.now() - start >= 30);
  throttled("last");
  await waitUntil(() => !throttled.pending, { interval: 1 });
  assert.deepEqual(runs.slice(4), ["last"]);
});

test("throttle() refuses wrong arguments", () => {
  assert.throws(() => throttle(null, 1), /"fn"/);
  assert.throws(() => throttle(String, NaN), RangeError);
});
