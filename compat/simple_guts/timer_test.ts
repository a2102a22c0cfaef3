import assert from "node:assert/strict";
import { test } from "node:test";
import { sleep } from "../../async/sleep.ts";
import { waitUntil } from "../../async/wait_until.ts";
import { runScript } from "../../tests/support/child.ts";
import createGuts from "./mod.ts";

const { _ } = createGuts();

/** Starts a timer, waits for `expected` calls and a while longer, and counts all calls. */
async function countCalls(expected, start) {
  let calls = 0;
  start(() => ++calls);
  assert.equal(calls, 0);
  await waitUntil(() => calls >= expected, { interval: 1, timeout: 30_000 });
  await sleep(15);
  return calls;
}

test("_() calls a function once, later", async () => {
  assert.equal(await countCalls(1, (count) => _(count)), 1);
  assert.equal(await countCalls(1, (count) => _(count, 2)), 1);
  assert.equal(await countCalls(1, (count) => _(1, count)), 1);
  assert.equal(await countCalls(1, (count) => _(undefined, count, null)), 1);
});

test("_() waits for its timeout, in both forms", async () => {
  const start = performance.now();
  await new Promise((resolve) => _(resolve, 30));
  assert.ok(performance.now() - start >= 20);
  let calls = 0;
  await new Promise((resolve) => _(2, () => ++calls === 2 && resolve(), 30));
  assert.ok(performance.now() - start >= 70);
});

test("_() repeats as often as it is told, whatever truthy value is returned", async () => {
  assert.equal(await countCalls(3, (count) => _(3, count)), 3);
});

test("_() stops repeating when the function returns true", async () => {
  assert.equal(await countCalls(2, (count) => _(9, () => count() === 2, 1)), 2);
  assert.equal(await countCalls(12, (count) => _(0, () => count() === 12)), 12);
});

test("_() returns a timer that the platform can clear", async () => {
  assert.equal(await countCalls(0, (count) => clearTimeout(_(count))), 0);
  const calls = await countCalls(2, (count) => {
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
