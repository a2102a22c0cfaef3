import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { sleep } from "./sleep.ts";

test("sleep() waits for the time given", async () => {
  using timers = fakeTimers();
  const times = [30, 30 * 86_400_000];
  const ends = times.map((ms) => sleep(ms).then(() => timers.time));
  await timers.advance(times[1]);
  assert.deepEqual(await Promise.all(ends), times);
});

test("sleep() does not end early for 30 days or Infinity", async () => {
  const controller = new AbortController();
  const long = [30 * 86_400_000, Infinity].map((ms) => sleep(ms, { signal: controller.signal }));
  assert.equal(await Promise.race([...long, sleep(20).then(() => "short")]), "short");
  controller.abort("enough");
  for (const wait of long) await assert.rejects(wait, (reason) => reason === "enough");
});

test("sleep() rejects for a wrong time", async () => {
  await assert.rejects(sleep(-1), {
    name: "RangeError",
    message: 'Cannot sleep: "ms" must be a non-negative number of milliseconds, got -1',
  });
  await assert.rejects(sleep(NaN), RangeError);
  await assert.rejects(sleep("5"), TypeError);
});
