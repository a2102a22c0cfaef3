import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeTimers } from "../../tests/support/fake_timers.ts";
import { async } from "./mod.ts";

const { defer, after, sleep } = async;

test("async.defer() runs after pending microtasks", async () => {
  const log = [];
  const ran = new Promise((resolve) => defer(() => resolve(log.push("deferred"))));
  queueMicrotask(() => log.push("microtask"));
  await ran;
  assert.deepEqual(log, ["microtask", "deferred"]);
});

test("async.after() and async.sleep() count in seconds", async () => {
  using timers = fakeTimers();
  const ends = [];
  sleep(2).then(() => ends.push(timers.time));
  after(3, () => ends.push(timers.time));
  await timers.advance(5000);
  assert.deepEqual(ends, [2000, 3000]);
});

test("async.defer() and async.after() return handles that cancel them", async () => {
  let calls = 0;
  clearImmediate(defer(() => calls++));
  clearTimeout(after(0, () => calls++));
  await sleep(0.01);
  assert.equal(calls, 0);
});

test("async.sleep() takes a past or missing time as no wait", async () => {
  assert.deepEqual(await Promise.all([sleep(-1), sleep()]), [undefined, undefined]);
});

test("async.defer() and async.after() refuse what is not a function", () => {
  assert.throws(() => defer("run()"), /"fn" must be a function/);
  assert.throws(() => after(() => {}, 1), /"fn" must be a function, got 1/);
});
