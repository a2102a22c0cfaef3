import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../../tests/support/child.ts";
import { fakeTimers } from "../../tests/support/fake_timers.ts";
import createGuts from "./mod.ts";

const { _ } = createGuts();

/** Starts a timer, lets plenty of time pass, and counts its calls. */
async function countCalls(start) {
  using timers = fakeTimers();
  let calls = 0;
  start(() => ++calls);
  assert.equal(calls, 0);
  await timers.advance(1000);
  return calls;
}

test("_() calls a function once, later", async () => {
  assert.equal(await countCalls((count) => _(count)), 1);
  assert.equal(await countCalls((count) => _(count, 2)), 1);
  assert.equal(await countCalls((count) => _(1, count)), 1);
  assert.equal(await countCalls((count) => _(undefined, count, null)), 1);
});

test("_() waits for its timeout, in both forms", async () => {
  using timers = fakeTimers();
  const times = [];
  _(() => times.push(timers.time), 30);
  _(2, () => times.push(timers.time), 40);
  await timers.advance(1000);
  assert.deepEqual(times, [30, 40, 80]);
});

test("_() repeats as often as it is told, whatever truthy value is returned", async () => {
  assert.equal(await countCalls((count) => _(3, count)), 3);
});

test("_() stops repeating when the function returns true", async () => {
  assert.equal(await countCalls((count) => _(9, () => count() === 2, 1)), 2);
  assert.equal(await countCalls((count) => _(0, () => count() === 12)), 12);
});

test("_() returns a timer that the platform can clear", async () => {
  assert.equal(await countCalls((count) => clearTimeout(_(count))), 0);
  const calls = await countCalls((count) => {
    const id = _(0, () => void (count() === 2 && clearInterval(id)));
  });
  assert.equal(calls, 2);
});

test("_() counts a call that throws", async () => {
  const { stdout, status } = await runScript(`
    import process from "node:process";
    import createGuts from "@/compat/simple_guts/mod.ts";
    process.on("uncaughtException", (error) => console.log(error.message));
    createGuts()._(2, () => { throw new Error("again"); });
  `);
  assert.deepEqual([stdout, status], ["again\nagain\n", 0]);
});

test("_() refuses a missing function and a bad count", () => {
  assert.throws(() => _(3), /"fn" must be a function, got undefined/);
  assert.throws(() => _(-1, () => {}), /"iterations" must be a non-negative integer/);
});
