import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { sleep } from "./sleep.ts";
import { waitUntil } from "./wait_until.ts";

test("waitUntil() checks at once, and gives the first truthy result", async () => {
  assert.equal(await waitUntil(() => "now", { interval: Infinity, timeout: 0 }), "now");
  const results = [0, Promise.resolve(false), null, Promise.resolve(7), 8];
  assert.equal(await waitUntil(() => results.shift(), { interval: 0 }), 7);
  assert.deepEqual(results, [8]);
});

test("waitUntil() times out during a slow check, and checks no more", async () => {
  using timers = fakeTimers();
  const checks = [];
  const check = () => checks[checks.push(sleep(40)) - 1];
  const waiting = waitUntil(check, { interval: 0, timeout: 10 });
  const failed = assert.rejects(waiting, { name: "TimeoutError", timeout: 10 });
  await timers.advance(10);
  await failed;
  await timers.advance(100);
  assert.equal(checks.length, 1);
});

test("waitUntil() rejects with the error of a check, or for wrong arguments", async () => {
  await assert.rejects(waitUntil(() => JSON.parse("{")), SyntaxError);
  await assert.rejects(waitUntil(true), /"predicate"/);
  await assert.rejects(waitUntil(() => true, { interval: -1 }), /"interval"/);
  await assert.rejects(waitUntil(() => true, { timeout: "1s" }), /"timeout".*got "1s"/);
});
