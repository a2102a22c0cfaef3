import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { repeat } from "./repeat.ts";
import { sleep } from "./sleep.ts";

test("repeat() never lets calls overlap", async () => {
  const log = [];
  await repeat(
    async (index) => {
      log.push(`in ${index}`);
      await sleep(5);
      log.push(`out ${index}`);
    },
    0,
    { times: 2 },
  );
  assert.deepEqual(log, ["in 0", "out 0", "in 1", "out 1"]);
});

test("repeat() pauses between calls, and neither before the first nor after the last", async () => {
  using timers = fakeTimers();
  const times = [];
  await repeat(() => times.push(performance.now()), Infinity, { times: 0 });
  await repeat(() => times.push(performance.now()), Infinity, { times: 1 });
  assert.equal(times.length, 1);
  const ended = repeat(() => times.push(performance.now()), 30, { times: 2 });
  await timers.advance(30);
  await ended;
  assert.deepEqual(times, [0, 0, 30]);
});

test("repeat() ends at the first error", async () => {
  await assert.rejects(repeat((index) => assert.ok(index < 2, `call ${index}`), 0), /call 2/);
});

test("repeat() rejects for wrong arguments", async () => {
  await assert.rejects(repeat(1, 1), /"fn"/);
  await assert.rejects(repeat(() => {}), /"interval"/);
  await assert.rejects(repeat(() => {}, 1, { times: 1.5 }), /"times".*got 1.5/);
});
