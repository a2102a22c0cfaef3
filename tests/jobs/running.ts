// @ts-nocheck: like a test file, this passes wrong arguments on purpose.

import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import { defer } from "../../async/defer.ts";
import { sleep } from "../../async/sleep.ts";
import { fc } from "../support/property.ts";
import { type Contract, DAYS_30, echo, gate, resultOf } from "./harness.ts";

/** Adding, working and closing. */
export function testRunning(contract: Contract): void {
  contract("passes a payload to its handler, and the result back", async (queue) => {
    await queue.work({ add: ([a, b]) => a + b, later: (text) => sleep(1).then(() => `${text}!`) });
    assert.equal(await resultOf(queue, "add", [2, 3]), 5);
    assert.equal(await resultOf(queue, "later", "done"), "done!");
  });

  contract("carries every JSON value unchanged", async (queue) => {
    await queue.work({ echo });
    const check = async (value) => assert.deepEqual(await resultOf(queue, "echo", value), value);
    const tricky = JSON.parse('{"__proto__": {"a": 1}, "constructor": 2, "v": 9}');
    for (const value of [null, 0, "", false, [], {}, "\ud800\0😀", 2 ** 53, 1e-300, tricky]) {
      await check(value);
    }
    const values = fc.jsonValue().map((value) => JSON.parse(JSON.stringify(value)));
    await fc.assert(fc.asyncProperty(values, check), { numRuns: 50 });
  });

  contract("keeps a void payload and a void result apart from null", async (queue) => {
    const seen = [];
    await queue.work({ ping: (payload) => void seen.push(payload) });
    assert.equal(await resultOf(queue, "ping", undefined), undefined);
    assert.deepEqual(seen, [undefined]);
  });

  contract("gives a result that is asked for late, or twice", async (queue) => {
    await queue.work({ echo });
    const first = await queue.add("echo", "first");
    await resultOf(queue, "echo", "second");
    assert.deepEqual(await Promise.all([first.result(), first.result()]), ["first", "first"]);
  });

  contract("runs larger priorities first, and equal ones in order of arrival", async (queue) => {
    const priorities = [
      ...[5, undefined, 5, 6, 4, -1e6, -1e6, 1e6, 1e6, 999_999, -999_999, 0],
      ...fc.sample(fc.integer({ min: -3, max: 8 }), 100),
    ];
    const jobs = await Promise.all(
      priorities.map((priority, index) => queue.add("note", index, { priority })),
    );
    const order = [];
    await queue.work({ note: (index) => void order.push(index) });
    await Promise.all(jobs.map((job) => job.result()));
    const rank = (index) => priorities[index] ?? 5;
    assert.deepEqual(order, [...priorities.keys()].sort((a, b) => rank(b) - rank(a)));
    assert.equal(new Set(jobs.map((job) => job.id)).size, jobs.length);
  });

  contract("runs as many jobs at once as its concurrency, and no more", async (queue) => {
    const jobs = await Promise.all(Array.from({ length: 12 }, () => queue.add("hold", null)));
    const full = defer();
    let active = 0;
    let most = 0;
    const hold = async () => {
      most = Math.max(most, ++active);
      if (active === 3) full.resolve();
      await full.promise;
      await sleep(5);
      active--;
    };
    await queue.work({ hold }, { concurrency: 3 });
    await Promise.all(jobs.map((job) => job.result()));
    assert.equal(most, 3);
  });

  contract("retries with the same id and payload, and counts attempts from 1", async (queue) => {
    const seen = [];
    await queue.work({
      flaky(payload, { id, attempt }) {
        seen.push([id, attempt, payload.items.push("changed")]);
        if (attempt < 3) throw new Error("not yet");
        return "ok";
      },
    }, { concurrency: Infinity });
    const payload = { items: [] };
    const adding = queue.add("flaky", payload, { attempts: Infinity });
    payload.items.push("too late");
    const job = await adding;
    assert.equal(await job.result(), "ok");
    assert.deepEqual(seen, [[job.id, 1, 1], [job.id, 2, 1], [job.id, 3, 1]]);
  });

  contract("makes one attempt by default, and reports the last failure", async (queue) => {
    const errors = [];
    await queue.work({ fail: (_, { attempt }) => Promise.reject(new Error(`try ${attempt}`)) }, {
      onError: (error, { name, attempt }) => errors.push(`${name} ${attempt}: ${error.message}`),
    });
    await assert.rejects(resultOf(queue, "fail"), { message: "try 1" });
    await assert.rejects(resultOf(queue, "fail", null, { attempts: 2 }), { message: "try 2" });
    assert.deepEqual(errors, ["fail 1: try 1", "fail 1: try 1", "fail 2: try 2"]);
  });

  contract("puts a retry behind its equals, and ahead of lower priorities", async (queue) => {
    const order = [];
    await queue.add("note", "retried", { attempts: 2 });
    await queue.add("note", "equal");
    const low = await queue.add("note", "low", { priority: 1 });
    await queue.work({
      note(label) {
        if (order.push(label) === 1) throw new Error("again");
      },
    });
    await low.result();
    assert.deepEqual(order, ["retried", "equal", "retried", "low"]);
  });

  contract("starts no sooner than delay and retryDelay allow", async (queue) => {
    const times = [];
    await queue.work({
      flaky(_, { attempt }) {
        times.push(Date.now());
        if (attempt === 1) throw new Error("again");
      },
    });
    const added = Date.now();
    await resultOf(queue, "flaky", null, { delay: 100.5, attempts: 2, retryDelay: 100 });
    // Timers and the wall clock can disagree by a little.
    assert.ok(times[0] - added >= 90, `started after ${times[0] - added} ms`);
    assert.ok(times[1] - times[0] >= 90, `retried after ${times[1] - times[0]} ms`);
  });

  contract("holds jobs that are delayed by 30 days or for ever", async (queue) => {
    const ran = [];
    await queue.work({ note: (label) => void ran.push(label), fail: () => ran.push("fail").x.y });
    await queue.add("note", "30 days", { delay: DAYS_30 });
    await queue.add("note", "for ever", { delay: Infinity });
    await queue.add("fail", null, { attempts: 2, retryDelay: Infinity });
    await resultOf(queue, "note", "soon", { delay: 50, priority: 0 });
    assert.deepEqual(ran, ["fail", "soon"]);
  });

  contract("rejects with the name, message, code and stack of the error", async (queue) => {
    const thrown = Object.assign(new RangeError('too "big"\n'), { code: "E_BIG", extra: 1 });
    await queue.work({ fail: () => Promise.reject(thrown), echo });
    const late = await queue.add("fail");
    const errors = [await resultOf(queue, "fail").catch(echo), await late.result().catch(echo)];
    for (const error of errors) {
      assert.equal(Object.getPrototypeOf(error), Error.prototype);
      const { name, message, code, stack, extra } = error;
      assert.deepEqual(
        { name, message, code, stack, extra },
        {
          ...thrown,
          name: "RangeError",
          message: thrown.message,
          stack: thrown.stack,
          extra: void 0,
        },
      );
    }
  });

  contract("treats whatever a handler throws as a failed attempt", async (queue) => {
    const cases = [
      ["plain text", { name: "Error", message: "plain text" }],
      [undefined, { name: "Error", message: "undefined" }],
      [new Error(""), { message: "" }],
      [new DOMException("late", "TimeoutError"), { name: "TimeoutError", code: 23 }],
      [Object.assign(new Error(), { name: 1n, message: 2n, code: 3n }), { name: "Error" }],
      // BullMQ gives these a meaning of its own.
      [new Error("bullmq:rateLimitExceeded"), { message: "bullmq:rateLimitExceeded" }],
      [Object.assign(new Error("x"), { name: "DelayedError" }), { name: "DelayedError" }],
      [Object.assign(new Error("x"), { name: "UnrecoverableError" }), {
        name: "UnrecoverableError",
      }],
    ];
    let calls = 0;
    await queue.work({ fail: (index) => (calls++, Promise.reject(cases[index][0])) });
    for (const [index, [, expected]] of cases.entries()) {
      await assert.rejects(resultOf(queue, "fail", index, { attempts: 2 }), expected);
    }
    assert.equal(calls, cases.length * 2);
  });

  contract("fails a job that has no handler, whatever its name", async (queue) => {
    await queue.work({ echo, ["__proto__"]: () => "own" });
    for (const name of ["nope", "", "constructor", "valueOf"]) {
      await assert.rejects(resultOf(queue, name), {
        message: `Cannot run a job: there is no handler for "${name}"`,
      });
    }
    assert.equal(await resultOf(queue, "__proto__"), "own");
  });

  contract("refuses payloads and results that JSON cannot carry", async (queue) => {
    const cycle = [];
    cycle.push(cycle);
    const values = [
      new Date(0),
      new Map(),
      NaN,
      1n,
      () => {},
      [undefined],
      cycle,
      new Uint8Array(1),
    ];
    let calls = 0;
    await queue.work({ bad: (index) => (calls++, { value: values[index] }) });
    for (const [index, value] of values.entries()) {
      await assert.rejects(queue.add("bad", { value }), {
        name: "TypeError",
        message: /^Cannot add a job: "payload\.value.*" must be a JSON value/,
      });
      await assert.rejects(resultOf(queue, "bad", index, { attempts: 3 }), {
        name: "TypeError",
        message: /^Cannot finish job "bad": "result\.value.*" must be a JSON value/,
      });
    }
    assert.equal(calls, values.length);
  });

  contract("rejects bad arguments, naming them", async (queue) => {
    const cases = [
      [() => queue.add(1), TypeError, "name"],
      [() => queue.add("a", 1, null), TypeError, "options"],
      [() => queue.add("a", 1, { priority: 1.5 }), RangeError, "priority"],
      [() => queue.add("a", 1, { priority: 1_000_001 }), RangeError, "priority"],
      [() => queue.add("a", 1, { priority: -1_000_001 }), RangeError, "priority"],
      [() => queue.add("a", 1, { priority: "1" }), TypeError, "priority"],
      [() => queue.add("a", 1, { attempts: 0 }), RangeError, "attempts"],
      [() => queue.add("a", 1, { delay: -1 }), RangeError, "delay"],
      [() => queue.add("a", 1, { retryDelay: NaN }), RangeError, "retryDelay"],
      [() => queue.add("a", 1, { signal: true }), TypeError, "signal"],
      [() => queue.add("a", 1, { id: "" }), RangeError, "id"],
      [() => queue.add("a", 1, { id: 7 }), TypeError, "id"],
      [() => queue.add("a", 1, { timeout: 0 }), RangeError, "timeout"],
      [() => queue.add("a", 1, { timeout: "1s" }), TypeError, "timeout"],
      [() => queue.add("a", 1, { backoff: 2 }), TypeError, "backoff"],
      [() => queue.add("a", 1, { backoff: { factor: 0.5 } }), RangeError, "backoff.factor"],
      [() => queue.add("a", 1, { backoff: { maxDelay: -1 } }), RangeError, "backoff.maxDelay"],
      [() => queue.add("a", 1, { backoff: { jitter: 2 } }), RangeError, "backoff.jitter"],
      [() => queue.addMany({ name: "a" }), TypeError, "jobs"],
      [() => queue.addMany([null]), TypeError, "jobs.0."],
      [() => queue.get(1), TypeError, "id"],
      [() => queue.list({ state: "active" }), RangeError, "state"],
      [() => queue.list({ limit: -1 }), RangeError, "limit"],
      [() => queue.counts(null), TypeError, "options"],
      [() => queue.unschedule(""), RangeError, "key"],
      [() => queue.work({ echo }, { rateLimit: 5 }), TypeError, "rateLimit"],
      [() => queue.work({ echo }, { rateLimit: { count: 0 } }), RangeError, "rateLimit.count"],
      [() => queue.work({ echo }, { rateLimit: { count: 1 } }), TypeError, "rateLimit.interval"],
      [() => queue.work(), TypeError, "handlers"],
      [() => queue.work({}), TypeError, "handlers"],
      [() => queue.work({ a: 1 }), TypeError, "handlers.a"],
      [() => queue.work({ echo }, { concurrency: 0 }), RangeError, "concurrency"],
      [() => queue.work({ echo }, { onError: 1 }), TypeError, "onError"],
      [() => queue.close(null), TypeError, "options"],
    ];
    for (const [call, { name }, argument] of cases) {
      await assert.rejects(call(), { name, message: new RegExp(`"${argument}" must be`) });
    }
    await queue.work({ echo });
    await assert.rejects(queue.work({ echo }), /a queue can start only one/);
  });

  contract("closes after running jobs have finished, and starts no others", async (queue) => {
    const { handler, started, release } = gate();
    let followUp;
    let calls = 0;
    await queue.work({
      hold: async (...args) => {
        const result = await handler(...args);
        followUp = await queue.add("count");
        return result;
      },
      count: () => ++calls,
    });
    const running = (await queue.add("hold")).result();
    const { signal } = await started;
    const waiting = (await queue.add("count")).result().catch(echo);
    const delayed = (await queue.add("count", null, { delay: DAYS_30 })).result().catch(echo);

    let released = false;
    const closing = queue.close().then(() => released);
    await sleep(20);
    released = true;
    release("finished");
    assert.equal(await closing, true);
    assert.equal(await running, "finished");
    assert.equal(signal.aborted, false);
    assert.equal(calls, 0);
    const closed = "Cannot get a job's result: the queue is closed";
    assert.equal((await waiting).message, closed);
    assert.equal((await delayed).message, closed);
    await assert.rejects(followUp.result(), { message: closed });
  });

  contract("refuses calls once closed, but keeps results that were asked for", async (queue) => {
    await queue.work({ echo });
    const job = await queue.add("echo", 1);
    await job.result();
    await Promise.all([queue.close(), queue.close()]);
    assert.equal(await job.result(), 1);
    await assert.rejects(queue.add("echo"), { message: "Cannot add a job: the queue is closed" });
    await assert.rejects(queue.work({ echo }), /Cannot start a worker: the queue is closed/);
  });

  contract("completes an add that was called before close", async (queue) => {
    const adding = queue.add("echo");
    await queue.close();
    assert.equal(typeof (await adding).id, "string");
  });

  contract("aborts running jobs when close is aborted", async (queue) => {
    const { handler, started } = gate();
    await queue.work({ hold: handler });
    const result = (await queue.add("hold")).result().catch(echo);
    const { signal } = await started;
    const patient = queue.close();
    const controller = new AbortController();
    const impatient = queue.close({ signal: controller.signal });
    const reason = new Error("out of time");
    controller.abort(reason);
    assert.equal(await impatient.catch(echo), reason);
    assert.equal(signal.reason, reason);
    assert.equal(await result, reason);
    await patient;
  });

  contract("ends a wait for a result on abort, and leaves the job alone", async (queue) => {
    const { handler, release } = gate();
    await queue.work({ hold: handler });
    const controller = new AbortController();
    const { signal } = controller;
    const job = await queue.add("hold", null, { signal });
    const result = job.result({ signal });
    const patient = job.result();
    controller.abort("enough");
    assert.equal(await result.catch(echo), "enough");
    assert.equal(await job.result({ signal }).catch(echo), "enough");
    release("done");
    assert.equal(await patient, "done");
  });

  contract("does nothing for a signal that has already aborted", async (queue) => {
    const signal = AbortSignal.abort("no");
    const ran = [];
    assert.equal(await queue.add("note", "aborted", { signal }).catch(echo), "no");
    assert.equal(await queue.work({ echo }, { signal }).catch(echo), "no");
    await queue.work({ note: (label) => void ran.push(label) });
    await resultOf(queue, "note", "wanted");
    assert.deepEqual(ran, ["wanted"]);
  });

  contract("takes no more jobs once the signal of work aborts", async (queue) => {
    const { handler, started, release } = gate();
    const controller = new AbortController();
    await queue.work({ hold: handler, echo }, { signal: controller.signal });
    const running = await queue.add("hold");
    await started;
    const next = await queue.add("echo");
    controller.abort();
    release("finished");
    assert.equal(await running.result(), "finished");
    await sleep(20);
    assert.equal((await next.status()).state, "waiting");
  });

  contract("leaves no listener on a signal", async (queue) => {
    const { signal } = new AbortController();
    await queue.work({ echo }, { signal });
    await (await queue.add("echo", 1, { signal })).result({ signal });
    await queue.close({ signal });
    await sleep(0);
    assert.deepEqual(getEventListeners(signal, "abort"), []);
  });

  contract("lets the process end quietly, though nobody asked for a result", async (_, { run }) => {
    const { status, stdout, stderr } = await run(`
    const queue = createQueue();
    await queue.work({ fail() { throw new Error("ignored"); }, echo: (value) => value });
    await queue.add("fail");
    await queue.add("fail", null, { attempts: Infinity, priority: 1 });
    await queue.add("echo", 1, { delay: ${DAYS_30} });
    console.log(await (await queue.add("echo", "last", { delay: 20 })).result());
    await queue.close();`);
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "last\n", stderr: "" });
  });

  contract("lets the process end after an aborted close", async (_, { run }) => {
    const { status, stdout, stderr } = await run(`
    const queue = createQueue();
    await queue.add("stuck");
    await new Promise((started) => queue.work({ stuck: () => new Promise(() => started()) }));
    console.log(await queue.close({ signal: AbortSignal.abort("now") }).catch(String));`);
    assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: "now\n", stderr: "" });
  });

  contract("goes on after onError throws", async (_, { run }) => {
    const { status, stdout } = await run(`
    import process from "node:process";
    process.on("uncaughtException", (error) => console.log(error.message));
    const queue = createQueue();
    await queue.work({ flaky: (_, { attempt }) => attempt === 2 ? "ok" : Promise.reject() }, {
      onError() { throw new Error("listener"); },
    });
    console.log(await (await queue.add("flaky", null, { attempts: 2 })).result());
    await queue.close();`);
    assert.deepEqual({ status, stdout }, { status: 0, stdout: "listener\nok\n" });
  });
}
