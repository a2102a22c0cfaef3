import assert from "node:assert/strict";
import { test } from "node:test";
import { getEventListeners } from "node:events";
import { setImmediate as settled } from "node:timers/promises";
import { runScript } from "../tests/support/child.ts";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { batch } from "./batch.ts";

function recorded(options) {
  const loads = [];
  const load = batch((keys) => loads.push([...keys]) && keys.map((key) => [key]), options);
  return { loads, load };
}

const reasons = async (calls) => (await Promise.allSettled(calls)).map(({ reason }) => reason);

test("batch() loads the keys of one moment together, whatever they are", async () => {
  const { loads, load } = recorded();
  const keys = ["__proto__", NaN, undefined, "😀", "😀", {}];
  const first = keys.map(load);
  await null;
  assert.deepEqual(await Promise.all([...first, load(1)]), [...keys, 1].map((key) => [key]));
  await load(1);
  assert.deepEqual(loads, [[...keys, 1], [1]]);
});

test("batch() starts when a batch is full, or its first key has waited", async () => {
  using timers = fakeTimers();
  const month = 30 * 86_400_000;
  const { loads, load } = recorded({ maxSize: 3, wait: month });
  [1, 2, 3].forEach(load);
  assert.deepEqual([loads, timers.pending], [[[1, 2, 3]], 0]);
  load(4);
  await timers.advance(month - 1);
  load(5);
  assert.equal(loads.length, 1);
  await timers.advance(1);
  assert.deepEqual([loads[1], timers.pending], [[4, 5], 0]);
});

test("batch() rejects every call of a batch that fails, and goes on", async () => {
  const answers = [() => JSON.parse("{"), () => Promise.reject("down"), () => [1], () => "ab"];
  const load = batch((keys) => answers.shift()?.() ?? keys, { maxSize: 2 });
  const { signal } = new AbortController();
  for (const expected of [/^SyntaxError/, /^down/, /2, the number of keys, got 1/, /an array/]) {
    const calls = [load(1, { signal }), load(2)];
    for (const reason of await reasons(calls)) assert.match(String(reason), expected);
  }
  assert.equal(await load(3, { signal }), 3);
  assert.equal(getEventListeners(signal, "abort").length, 0);
});

test("batch() lets loadMany change its keys, and call the batched function", async () => {
  const load = batch((keys) => keys.splice(0).map((n) => n > 0 ? load(n - 1) : "end"));
  assert.deepEqual(await Promise.all([2, 0].map(load)), ["end", "end"]);
});

test("batch() takes an aborted key out, and drops a batch that has none left", async () => {
  using timers = fakeTimers();
  const { loads, load } = recorded({ maxSize: 3, wait: Infinity });
  for (const others of [[], [1]]) {
    const controller = new AbortController();
    const { signal } = controller;
    const waiting = load("gone", { signal });
    others.forEach(load);
    controller.abort("stop");
    assert.deepEqual(await reasons([waiting, load("late", { signal })]), ["stop", "stop"]);
    assert.equal(timers.pending, others.length);
  }
  await Promise.all([2, 3].map(load));
  assert.deepEqual(loads, [[1, 2, 3]]);
});

test("batch() loads no aborted key when a listener of its signal fills the batch", async () => {
  const { loads, load } = recorded({ maxSize: 2 });
  const controller = new AbortController();
  controller.signal.onabort = () => load("kept");
  const call = load("gone", { signal: controller.signal });
  controller.abort("stop");
  assert.deepEqual([await reasons([call]), loads], [["stop"], [["kept"]]]);
});

test("batch() aborts a load only when all its callers have aborted", async () => {
  let given;
  const load = batch((_keys, signal) => new Promise(() => given = signal), { maxSize: 2 });
  const controllers = [new AbortController(), new AbortController()];
  const calls = reasons(controllers.map(({ signal }) => load(0, { signal })));
  controllers[0].abort("first");
  assert.equal(given.aborted, false);
  controllers[1].abort("second");
  assert.deepEqual([await calls, given.reason], [["first", "second"], "second"]);
});

test("batch() follows values that are promises, and an abort still ends the call", async () => {
  const [early, late, idle] = [1, 2, 3].map(() => new AbortController());
  const load = batch((keys) => {
    early.abort("early");
    return keys.map((give) => give());
  }, { maxSize: 4 });
  const calls = Promise.allSettled([
    load(() => Promise.reject("unheard"), { signal: early.signal }),
    load(() => new Promise(() => {}), { signal: late.signal }),
    load(() => Promise.reject("alone")),
    load(() => Promise.resolve("value"), { signal: idle.signal }),
  ]);
  await settled();
  late.abort("late");
  const outcomes = (await calls).map(({ value, reason }) => value ?? reason);
  assert.deepEqual(outcomes, ["early", "late", "alone", "value"]);
  assert.deepEqual(getEventListeners(idle.signal, "abort"), []);
});

test("batch() takes a million keys", async () => {
  // In a child, where no test runner tracks each promise.
  const { stdout, stderr } = await runScript(
    `
    import { batch } from "@/async/batch.ts";
    const load = batch((keys) => keys.map((key) => key + keys.length));
    for (let key = 1; key < 1e6; key++) load(key);
    console.log(String(await load(7)));`,
    { timeout: 300_000 },
  );
  assert.deepEqual([stdout, stderr], ["1000007\n", ""]);
});

test("batch() refuses wrong arguments", async () => {
  assert.throws(() => batch(), /"loadMany" must be a function/);
  assert.throws(() => recorded({ maxSize: 0 }), /"maxSize".*got 0/);
  assert.throws(() => recorded({ wait: NaN }), /"wait".*got NaN/);
  await assert.rejects(recorded().load(1, { signal: 1 }), /"signal" must be an AbortSignal/);
});
