import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";

// Every wait in these scripts is a month long, so a timer that is left keeps the child from ending.
const PRELUDE = `
  import assert from "node:assert/strict";
  import { getEventListeners } from "node:events";
  import * as lib from "@/async/mod.ts";
  const MONTH = 30 * 86_400_000;
  const hang = () => new Promise(() => {});
  const fail = () => Promise.reject(new Error("failed"));
  const drain = async (results) => { for await (const _ of results); };
  const maps = [lib.mapConcurrent, lib.mapSettled, (...args) => drain(lib.mapStream(...args))];
`;

async function assertEndsCleanly(source) {
  const outcome = await runScript(`${PRELUDE}${source}; console.log("done");`);
  assert.deepEqual(outcome, { status: 0, signal: null, stdout: "done\n", stderr: "" });
}

test("async functions can be aborted at every stage, and leave nothing behind", () =>
  assertEndsCleanly(`
    // Each case sticks at one stage. It wraps its callbacks in spy, which may abort from inside.
    const cases = [
      (signal) => lib.sleep(MONTH, { signal }),
      (signal) => lib.withTimeout(hang(), MONTH, { signal }),
      (signal, spy) => lib.withTimeout(spy((s) => lib.sleep(MONTH, { signal: s })), MONTH, { signal }),
      (signal, spy) => lib.retry(spy(hang), { signal }),
      (signal, spy) => lib.retry(spy(fail), { signal, delay: MONTH }),
      (signal, spy) => lib.retry(fail, { signal, delay: spy(() => MONTH) }),
      (signal, spy) => lib.retry(fail, { signal, shouldRetry: spy(hang) }),
      (signal, spy) => lib.repeat(spy(hang), 0, { signal }),
      (signal, spy) => lib.repeat(spy(() => {}), MONTH, { signal }),
      (signal, spy) => lib.waitUntil(spy(hang), { signal, timeout: MONTH }),
      (signal, spy) => lib.waitUntil(spy(() => false), { signal, interval: MONTH }),
      (signal, spy) => lib.sequence(spy(() => 1), spy(async () => 2), spy(hang))(0, { signal }),
      ...maps.flatMap((map) => [
        (signal, spy) => map([1, 2, 3], spy(hang), { signal, concurrency: 2, timeout: MONTH }),
        (signal, spy) => map([1, 2], spy((_, __, s) => lib.sleep(MONTH, { signal: s })), { signal }),
        (signal, spy) => map([1, 2], spy(() => 1), { signal, delay: MONTH }),
        (signal, spy) => map([1, 2], spy((n) => n === 1 ? hang() : fail()), { signal, concurrency: 2 }),
        (signal, spy) => map((async function* () { yield 1; await hang(); })(), spy(() => 1), { signal }),
        (signal, spy) => map((function* () { for (;;) yield spy(() => 1)(); })(), spy(hang), { signal, concurrency: 2, delay: 1 }),
        (signal, spy) => map(new ReadableStream(), spy(hang), { signal }),
      ]),
    ];
    for (const start of cases) {
      for (const stage of ["before", "inside", "later", 0, 1, 2, 3, 4, 5, 6, 8, 12]) {
        const controller = new AbortController();
        const { signal } = controller;
        const reason = new Error("stop");
        let late = 0;
        const spy = (fn) => (...args) => {
          if (signal.aborted) late++;
          if (stage === "inside") controller.abort(reason);
          return fn(...args);
        };
        if (stage === "before") controller.abort(reason);
        const outcome = start(signal, spy).then(() => "resolved", (error) => error);
        if (typeof stage === "number") for (let tick = 0; tick < stage; tick++) await null;
        else await lib.sleep(1);
        controller.abort(reason);
        const where = stage + ": " + start;
        assert.equal(await outcome, reason, where);
        await lib.sleep(0);
        assert.equal(late, 0, where);
        assert.equal(getEventListeners(signal, "abort").length, 0, where);
      }
    }`));

test("async functions leave no timer or listener after success, failure or a timeout", () =>
  assertEndsCleanly(`
    const { signal } = new AbortController();
    await lib.sleep(1, { signal });
    for (const fn of [() => 1, async () => 1, fail, () => JSON.parse("{")]) {
      await Promise.allSettled([
        lib.withTimeout(fn, MONTH, { signal }),
        lib.retry(fn, { signal, delay: 0 }),
        lib.repeat(fn, 0, { signal, times: 2 }),
        lib.waitUntil(fn, { signal, timeout: MONTH }),
        lib.waitUntil(() => lib.sleep(40), { signal, timeout: 10, interval: MONTH }),
        lib.sequence(fn, fn)(0, { signal }),
        ...maps.map((map) => map([1, 2, 3], fn, { signal, timeout: MONTH, concurrency: 2 })),
      ]);
      assert.equal(getEventListeners(signal, "abort").length, 0);
    }`));

test("async functions share a signal among thousands of calls without a warning", () =>
  assertEndsCleanly(`
    const controller = new AbortController();
    const { signal } = controller;
    const items = Array(5000).fill(0);
    let heard = 0;
    const listen = (_, __, s) => new Promise(() => s.addEventListener("abort", () => heard++));
    const all = Promise.allSettled([
      ...items.map(() => lib.sleep(MONTH, { signal })),
      ...items.map(() => lib.retry((n, s) => s.addEventListener("abort", () => {}))),
      ...maps.map((map) => map(items, listen, { signal, concurrency: Infinity })),
    ]);
    await lib.sleep(1);
    assert.equal(getEventListeners(signal, "abort").length, 1);
    controller.abort();
    await all;
    assert.equal(heard, 15_000)`));
