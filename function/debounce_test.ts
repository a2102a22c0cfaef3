import assert from "node:assert/strict";
import { test } from "node:test";
import { defer } from "../async/defer.ts";
import { sleep } from "../async/sleep.ts";
import { runScript } from "../tests/support/child.ts";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { debounce } from "./debounce.ts";

test("debounce() runs the last call, with its this, a full wait after it", async () => {
  using timers = fakeTimers();
  const runs = [];
  const debounced = debounce(function (n) {
    runs.push([this, n, timers.time]);
  }, 40);
  debounced.call("a", 1);
  await timers.advance(30);
  debounced.call("b", 2);
  assert.equal(debounced.pending, true);
  await timers.advance(100);
  assert.deepEqual([runs, debounced.pending], [[["b", 2, 70]], false]);
});

test("debounce() can be flushed and cancelled", async () => {
  const runs = [];
  const debounced = debounce((n) => runs.push(n), 1);
  debounced("flushed");
  assert.deepEqual([debounced.flush(), debounced.flush()], [1, undefined]);
  debounced("cancelled");
  debounced.cancel();
  await sleep(10);
  assert.deepEqual(runs, ["flushed"]);
});

test("debounce() runs at maxWait, and not early for a wait of 30 days", async () => {
  const ran = defer();
  const month = debounce(() => ran.resolve("month"), 30 * 86_400_000);
  month();
  debounce(ran.resolve, Infinity, { maxWait: 10 })("maxWait");
  assert.equal(await ran.promise, "maxWait");
  month.cancel();
});

test("debounce() survives a function that throws or calls it again", () => {
  const debounced = debounce((n) => {
    debounced(n + 1);
    throw new Error(`run ${n}`);
  }, 60_000);
  debounced(1);
  assert.throws(debounced.flush, /run 1/);
  assert.throws(debounced.flush, /run 2/);
  debounced.cancel();
});

test("debounce() honours maxWait in a busy loop, and leaves no timer or listener", async () => {
  const outcome = await runScript(`
    import { getEventListeners } from "node:events";
    import { debounce, throttle } from "@/function/mod.ts";
    let runs = 0;
    const busy = debounce(() => runs++, 1e9, { maxWait: 5 });
    while (runs < 3) busy();
    busy();
    busy.cancel();

    const controller = new AbortController();
    const { signal } = controller;
    const listeners = () => getEventListeners(signal, "abort").length;
    const both = [debounce(() => runs++, 1e9, { signal }), throttle(() => runs++, 1e9, { signal })];
    for (const fn of both) fn(), fn(), fn.cancel();
    const afterCancel = listeners();
    for (const fn of both) fn(), fn();
    controller.abort();
    for (const fn of both) fn(), fn.flush();
    process.on("exit", () => console.log([runs, afterCancel, listeners()].join()));`);
  assert.deepEqual(outcome, { status: 0, signal: null, stdout: "5,0,0\n", stderr: "" });
});

test("debounce() refuses wrong arguments", () => {
  assert.throws(() => debounce(1, 1), /"fn"/);
  assert.throws(() => debounce(String), /"wait".*got undefined/);
  assert.throws(() => debounce(String, 1, { maxWait: -1 }), /"maxWait".*got -1/);
});
