import assert from "node:assert/strict";
import { test } from "node:test";
import { getEventListeners } from "node:events";
import { Semaphore as ToolkitSemaphore } from "es-toolkit";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { defer } from "./defer.ts";
import { Semaphore } from "./semaphore.ts";

async function settle() {
  for (let tick = 0; tick < 12; tick++) await null;
}

test("Semaphore loses and adds no permit under aborts, throws and double releases", async () => {
  const kinds = ["run", "run", "acquire", "acquire", "end", "end", "throw", "again", "abort"];
  const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(59)), { size: "medium" });
  await fc.assert(fc.asyncProperty(fc.integer({ min: 1, max: 3 }), steps, async (total, steps) => {
    const semaphore = new Semaphore(total);
    const [callers, holding, ended, entered, expected] = [[], [], [], [], []];
    let waiting = [];
    for (const [id, [kind, pick]] of steps.entries()) {
      if (kind === "run" || kind === "acquire") {
        const caller = { id, controller: new AbortController(), ...defer() };
        const options = { signal: caller.controller.signal };
        const enter = (permit) => {
          entered.push(id);
          caller.end = permit ? () => permit.close() : caller.resolve;
          caller.throw = permit ? () => permit[Symbol.dispose]() : caller.reject;
        };
        if (kind === "acquire") semaphore.acquire(options).then(enter, () => {});
        else semaphore.run(() => (enter(), caller.promise), options).catch(() => {});
        callers.push(caller);
        waiting.push(caller);
      } else if (kind === "abort") {
        const caller = callers[pick % callers.length];
        caller?.controller.abort();
        waiting = waiting.filter((other) => other !== caller);
      } else if (kind === "again") ended[pick % ended.length]?.end();
      else if (holding.length > 0) {
        ended.push(...holding.splice(pick % holding.length, 1));
        ended.at(-1)[kind]();
      }
      while (holding.length < total && waiting.length > 0) {
        expected.push(waiting[0].id);
        holding.push(waiting.shift());
      }
      await settle();
      assert.deepEqual(
        [entered, semaphore.available, semaphore.pending],
        [expected, total - holding.length, waiting.length],
      );
    }
  }));
});

test("Semaphore admits callers as es-toolkit's does", async () => {
  const steps = fc.array(fc.boolean(), { size: "medium" });
  await fc.assert(fc.asyncProperty(fc.integer({ min: 1, max: 4 }), steps, async (total, steps) => {
    const [ours, theirs] = [new Semaphore(total), new ToolkitSemaphore(total)];
    const [permits, ourOrder, theirOrder] = [[], [], []];
    for (const [id, takes] of steps.entries()) {
      if (takes) {
        ours.acquire().then((permit) => permits.push(permit) && ourOrder.push(id));
        theirs.acquire().then(() => theirOrder.push(id));
      } else if (permits.length > 0) {
        permits.pop().close();
        theirs.release();
      }
      await settle();
      assert.deepEqual([ourOrder, ours.available], [theirOrder, theirs.available]);
    }
  }));
});

test("Semaphore lets no newcomer start before one who waited", async () => {
  const semaphore = new Semaphore(3);
  const held = await Promise.all([1, 2, 3].map(() => semaphore.acquire()));
  const order = [];
  const calls = [semaphore.acquire().then(() => order.push(1)), semaphore.run(() => order.push(2))];
  for (const permit of held) permit.close();
  await Promise.all([...calls, semaphore.run(() => order.push(3))]);
  assert.deepEqual(order, [1, 2, 3]);
});

test("Semaphore.run() gives the result or the error, and lets go of its signal", async () => {
  const semaphore = new Semaphore(1);
  const { signal } = new AbortController();
  const fns = [(given) => given === signal, () => JSON.parse("{"), () => Promise.reject(3)];
  const [a, b, c] = await Promise.allSettled(fns.map((fn) => semaphore.run(fn, { signal })));
  assert.deepEqual([a.value, b.reason.name, c.reason], [true, "SyntaxError", 3]);
  assert.deepEqual([semaphore.available, getEventListeners(signal, "abort").length], [1, 0]);
  assert.equal(await new Semaphore(Infinity).run((given) => given.aborted), false);
});

test("Semaphore.run() rejects at once on an abort, but holds on until its function ends", async () => {
  const semaphore = new Semaphore(1);
  const controller = new AbortController();
  const work = defer();
  const result = semaphore.run(() => work.promise, { signal: controller.signal });
  await settle();
  controller.abort("stop");
  await assert.rejects(result, (reason) => reason === "stop");
  assert.equal(semaphore.available, 0);
  work.reject(new Error("late"));
  assert.equal(await semaphore.run(() => "next"), "next");
});

test("Semaphore starts nothing that was aborted, at whatever moment", async () => {
  for (const moment of ["before", "waiting", "in a listener", "admitted"]) {
    const semaphore = new Semaphore(1);
    const permit = await semaphore.acquire();
    const controller = new AbortController();
    const { signal } = controller;
    if (moment === "before") controller.abort("stop");
    if (moment === "in a listener") signal.onabort = () => permit.close();
    const calls = [semaphore.run(() => "ran", { signal }), semaphore.acquire({ signal })];
    if (moment === "admitted") permit.close();
    controller.abort("stop");
    const outcomes = await Promise.allSettled(calls);
    permit.close();
    assert.deepEqual(outcomes.map(({ reason }) => reason), ["stop", "stop"]);
    assert.deepEqual([semaphore.available, semaphore.pending], [1, 0]);
  }
});

test("Semaphore serves a line of a million", async () => {
  // In a child, where no test runner tracks each promise.
  const { stdout, stderr } = await runScript(
    `
    import { Semaphore } from "@/async/semaphore.ts";
    const semaphore = new Semaphore(1);
    let runs = 0;
    const count = (permit) => permit.close(runs++);
    for (let n = 0; n < 1e6; n++) semaphore.acquire().then(count);
    console.log(await semaphore.run(() => String(runs)));`,
    { timeout: 300_000 },
  );
  assert.deepEqual([stdout, stderr], ["1000000\n", ""]);
});

test("Semaphore refuses wrong arguments, and takes no permit for them", async () => {
  for (const permits of [0, -1, 1.5, NaN]) assert.throws(() => new Semaphore(permits), RangeError);
  assert.throws(() => new Semaphore(), /"permits" must be a positive integer/);
  const semaphore = new Semaphore(1);
  await assert.rejects(semaphore.run(Promise.resolve()), /"fn" must be a function/);
  await assert.rejects(semaphore.acquire(new AbortController().signal), /not a bare signal/);
  await assert.rejects(semaphore.acquire(null), /"options"/);
  assert.equal(semaphore.available, 1);
});
