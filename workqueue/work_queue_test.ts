import assert from "node:assert/strict";
import { test } from "node:test";
import { getEventListeners } from "node:events";
import { defer } from "../async/defer.ts";
import { sleep } from "../async/sleep.ts";
import { runScript } from "../tests/support/child.ts";
import { fakeTimers } from "../tests/support/fake_timers.ts";
import { fc } from "../tests/support/property.ts";
import { WorkQueue } from "./work_queue.ts";

const EVENTS = ["start", "enqueue", "dequeue", "complete", "error", "busy", "idle", "stop"];
const hang = () => new Promise(() => {});

/** What a queue must do, in the plainest terms. */
class Model {
  waiting = [];
  running = [];
  started = [];
  outcomes = {};
  concurrency = 1;
  paused = false;

  end(jobs, outcome) {
    for (const { id } of jobs) this.outcomes[id] = outcome;
    this.waiting = this.waiting.filter((job) => !jobs.includes(job));
    this.running = this.running.filter((job) => !jobs.includes(job));
  }

  fill() {
    this.waiting.sort((a, b) => a.priority === b.priority ? 0 : b.priority - a.priority);
    while (!this.paused && this.waiting.length > 0 && this.running.length < this.concurrency) {
      this.started.push(this.waiting[0].id);
      this.running.push(this.waiting.shift());
    }
  }
}

test("WorkQueue agrees with a simple model under any order of operations", async () => {
  const kinds = "add add add add add resolve resolve reject abort pause resume resume limit clear";
  const step = fc.record({
    kind: fc.constantFrom(...kinds.split(" ")),
    priority: fc.constantFrom(-Infinity, -1, -0, 0, 0.5, 5, 5, 9, 2 ** 60, Infinity),
    pick: fc.nat(59),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 70, size: "max" }), async (steps) => {
      const queue = new WorkQueue();
      const model = new Model();
      const controllers = [0, 1, 2].map(() => new AbortController());
      const started = [];
      const outcomes = {};
      for (const [id, { kind, priority, pick }] of steps.entries()) {
        const signal = controllers[pick % 5]?.signal;
        if (kind === "add") {
          const job = { id, priority, signal, ...defer() };
          const task = (given) => {
            started.push(id);
            job.given = given;
            return job.promise;
          };
          const note = (outcome) => outcomes[id] = outcome;
          queue.add(task, { priority, signal }).then(note, (error) => note(`failed: ${error}`));
          model.waiting.push(job);
        } else if (kind === "abort" && signal) {
          const jobs = [...model.waiting, ...model.running].filter((job) => job.signal === signal);
          controllers[pick % 5].abort("abort");
          controllers[pick % 5] = new AbortController();
          assert.ok(jobs.every(({ given }) => !given || given.reason === "abort"));
          model.end(jobs, "failed: abort");
        } else if (kind === "resolve" || kind === "reject") {
          const job = model.running[pick % model.running.length];
          job?.[kind](kind);
          if (job) model.end([job], kind === "resolve" ? kind : "failed: reject");
        } else if (kind === "pause" || kind === "resume") {
          queue[kind]();
          model.paused = kind === "pause";
        } else if (kind === "limit") {
          queue.concurrency = model.concurrency = 1 + pick % 4;
        } else if (kind === "clear") {
          queue.clear("clear");
          model.end(model.waiting, "failed: clear");
        }
        model.fill();
        for (let tick = 0; tick < 3; tick++) await null;
        assert.deepEqual(
          [started, outcomes, queue.pending, queue.active, queue.paused],
          [model.started, model.outcomes, model.waiting.length, model.running.length, model.paused],
        );
        assert.ok(model.running.every(({ given }) => !given.aborted));
      }
    }),
  );
});

test("WorkQueue gives each task's result or error, and goes on", async () => {
  const queue = new WorkQueue();
  const tasks = [() => 1, () => JSON.parse("{"), () => Promise.reject(2), () => Promise.resolve(3)];
  const [a, b, c, d] = await Promise.allSettled(tasks.map((task) => queue.add(task)));
  assert.deepEqual([a.value, b.reason.name, c.reason, d.value], [1, "SyntaxError", 2, 3]);
});

test("WorkQueue gives tasks its default priority", async () => {
  for (const [priority, expected] of [[undefined, [6, undefined, 4]], [7, [undefined, 6, 4]]]) {
    const queue = new WorkQueue({ priority, paused: true });
    const order = [];
    for (const priority of [4, undefined, 6]) queue.add(() => order.push(priority), { priority });
    queue.resume();
    await queue.onIdle();
    assert.deepEqual(order, expected);
  }
});

test("WorkQueue runs a million synchronous tasks, and a long chain of nested ones", async () => {
  // In a child, where no test runner tracks each promise.
  const outcome = await runScript(
    `
    import { WorkQueue } from "@/workqueue/work_queue.ts";
    const queue = new WorkQueue();
    let runs = 0;
    const count = () => runs++;
    for (let n = 0; n < 1e6; n++) queue.add(count);
    await queue.onIdle();
    queue.concurrency = Infinity;
    const nest = () => { if (++runs < 1.1e6) queue.add(nest); };
    queue.add(nest);
    await queue.onIdle();
    console.log(String(runs));`,
    { timeout: 300_000 },
  );
  assert.deepEqual(outcome, { status: 0, signal: null, stdout: "1100000\n", stderr: "" });
});

test("WorkQueue times out a running task alone, and does not count waiting", async () => {
  const queue = new WorkQueue({ timeout: 5 });
  let given;
  const first = queue.add(() => sleep(20).then(() => "unlimited"), { timeout: Infinity });
  const second = queue.add((signal) => new Promise(() => given = signal));
  const third = queue.add((signal) => signal.aborted);
  assert.equal(await first, "unlimited");
  await assert.rejects(second, { name: "TimeoutError", timeout: 5 });
  assert.equal(given.reason.name, "TimeoutError");
  assert.equal(await third, false);
});

test("WorkQueue counts a task once that ends after it was given up", async () => {
  const queue = new WorkQueue({ timeout: 1 });
  for (const kind of ["resolve", "reject"]) {
    const late = defer();
    await assert.rejects(queue.add(() => late.promise), { name: "TimeoutError" });
    late[kind]();
    await sleep(1);
    assert.equal(queue.active, 0);
  }
});

test("WorkQueue.clear() rejects what waits with an AbortError", async () => {
  const queue = new WorkQueue({ paused: true });
  const waiting = queue.add(hang);
  const idle = queue.onIdle();
  queue.clear();
  assert.equal(queue.pending, 0);
  await assert.rejects(waiting, { name: "AbortError", message: "The queue was cleared" });
  await idle;
});

test("WorkQueue never starts an aborted task, even from a listener", async () => {
  let runs = 0;
  for (const moment of ["before", "enqueue", "dequeue", "signal"]) {
    const queue = new WorkQueue({ paused: moment === "signal" });
    const controller = new AbortController();
    const abort = () => controller.abort(new Error("stop"));
    if (moment === "before") abort();
    else if (moment === "signal") controller.signal.onabort = () => queue.resume();
    else queue.on(moment, abort);
    const result = queue.add(() => runs++, { signal: controller.signal });
    abort();
    await assert.rejects(result, /stop/);
    assert.deepEqual([runs, queue.pending, queue.active], [0, 0, 0]);
  }
});

test("WorkQueue keeps to its rate limit in every window, and to priority", async () => {
  using timers = fakeTimers();
  const queue = new WorkQueue({ concurrency: Infinity, rateLimit: { count: 3, interval: 20 } });
  const starts = [];
  queue.pause();
  for (let n = 0; n < 10; n++) {
    queue.add(() => starts.push([n, performance.now()]), { priority: n });
  }
  queue.resume();
  assert.equal(starts.length, 3);
  await timers.advance(60);
  assert.deepEqual(starts.map(([n]) => n), [9, 8, 7, 6, 5, 4, 3, 2, 1, 0]);
  assert.deepEqual(starts.map(([, time]) => time), [0, 0, 0, 20, 20, 20, 40, 40, 40, 60]);
});

test("WorkQueue.onPendingBelow() resolves as each limit is passed", async () => {
  const queue = new WorkQueue({ paused: true });
  for (let n = 0; n < 4; n++) queue.add(() => sleep(1));
  const waits = [5, 4, 2, 2, 1].map((n) => queue.onPendingBelow(n).then(() => queue.pending));
  await waits[0];
  queue.resume();
  assert.deepEqual(await Promise.all(waits), [4, 3, 1, 1, 0]);
  await queue.onIdle();
  assert.equal(queue.active, 0);
});

test("WorkQueue's waits can be aborted, and let go of their signal", async () => {
  const queue = new WorkQueue({ paused: true });
  const [stopped, kept] = [new AbortController(), new AbortController()];
  queue.add(() => {}, { signal: kept.signal });
  const waits = ({ signal }) => [queue.onIdle({ signal }), queue.onPendingBelow(1, { signal })];
  const [aborted, others] = [waits(stopped), waits(kept)];
  stopped.abort("stop");
  const outcomes = await Promise.allSettled([...aborted, ...waits(stopped)]);
  assert.deepEqual(outcomes.map(({ reason }) => reason), ["stop", "stop", "stop", "stop"]);
  queue.resume();
  await Promise.all(others);
  assert.equal(getEventListeners(kept.signal, "abort").length, 0);
});

test("WorkQueue emits its events in order, with their arguments", async () => {
  const queue = new WorkQueue();
  const log = [];
  for (const event of EVENTS) queue.on(event, (...args) => log.push([event, ...args]));
  const good = { task: () => "ok", priority: 5 };
  const bad = { task: () => Promise.reject("no"), priority: 1 };
  for (const method of ["resume", "pause", "pause", "resume", "clear"]) queue[method]();
  await Promise.allSettled([queue.add(good.task), queue.add(bad.task, { priority: 1 })]);
  assert.deepEqual(log, [
    ["stop"],
    ["start"],
    ["enqueue", good],
    ["dequeue", good],
    ["enqueue", bad],
    ["busy", bad],
    ["complete", "ok", good],
    ["dequeue", bad],
    ["error", "no", bad],
    ["idle"],
  ]);
  assert.equal(log[2][1], log[6][2]);
});

test("WorkQueue.on() lets listeners leave and join during an event", () => {
  const queue = new WorkQueue();
  const log = [];
  const twice = () => log.push("twice");
  queue.on("stop", () => {
    off();
    queue.on("stop", () => log.push("joined"));
  });
  const off = queue.on("stop", twice);
  queue.on("stop", twice);
  queue.pause();
  assert.deepEqual(log, ["twice"]);
});

test("WorkQueue survives listeners that throw, and reports each error as uncaught", async () => {
  const { stdout, stderr } = await runScript(`
    import process from "node:process";
    import { WorkQueue } from "@/workqueue/work_queue.ts";
    const [uncaught, heard] = [new Set(), new Set()];
    process.on("uncaughtException", (error) => uncaught.add(error.message));
    const queue = new WorkQueue();
    for (const event of ${JSON.stringify(EVENTS)}) {
      queue.on(event, () => { throw new Error(event); });
      queue.on(event, () => heard.add(event));
    }
    queue.pause();
    queue.resume();
    const results = Promise.all([queue.add(() => 1), queue.add(() => Promise.reject()).catch(() => 2)]);
    results.then((all) => setTimeout(() => console.log([all, uncaught.size, heard.size, queue.active].join(" "))));`);
  assert.deepEqual([stdout, stderr], ["1,2 8 8 0\n", ""]);
});

test("WorkQueue leaves no timer or listener, and gives no warning, at any scale", async () => {
  const outcome = await runScript(`
    import { getEventListeners } from "node:events";
    import { WorkQueue } from "@/workqueue/work_queue.ts";
    const MONTH = 30 * 86_400_000;
    const controller = new AbortController();
    const { signal } = controller;
    let heard = 0;
    const listen = (s) => s.addEventListener("abort", () => heard++);
    const hang = (s) => new Promise(() => listen(s));

    const plain = new WorkQueue({ concurrency: 100 });
    await Promise.all(Array.from({ length: 5000 }, () => plain.add(listen)));
    await plain.add(() => 1, { timeout: MONTH, signal });

    const rateLimit = { count: 1, interval: MONTH };
    const results = [];
    for (const stop of ["pause", "clear", "abort"]) {
      const limited = new WorkQueue({ rateLimit });
      await limited.add(() => 1);
      const result = limited.add(hang, stop === "abort" ? { signal } : {}).catch(() => {});
      if (stop !== "abort") limited[stop]();
      if (stop !== "pause") results.push(result);
    }
    const wide = new WorkQueue({ concurrency: 5000 });
    for (let n = 0; n < 50_000; n++) {
      results.push(wide.add(hang, { signal, timeout: n % 100 === 1 ? MONTH : undefined }));
    }
    controller.abort();
    const left = [wide.pending, wide.active];
    await Promise.allSettled(results);
    // The one listener left is that of the first task, which was given the signal itself.
    console.log([heard, left, getEventListeners(signal, "abort").length].join(" "));`);
  assert.deepEqual(outcome, { status: 0, signal: null, stdout: "5000 0,0 1\n", stderr: "" });
});

test("WorkQueue refuses wrong arguments", async () => {
  const wrong = { concurrency: 0, priority: NaN, timeout: -1, paused: 1, rateLimit: 5 };
  for (const [name, value] of Object.entries(wrong)) {
    assert.throws(() => new WorkQueue({ [name]: value }), new RegExp(`"${name}".*got ${value}`));
  }
  assert.throws(() => new WorkQueue(4), /"options" must be an object, got 4/);
  assert.throws(() => new WorkQueue({ rateLimit: { count: 1 } }), /"rateLimit.interval"/);
  const queue = new WorkQueue();
  assert.throws(() => queue.concurrency = 1.5, RangeError);
  assert.throws(() => queue.on("constructor", hang), /"event" must be one of "start"/);
  assert.throws(() => queue.on("idle"), /"listener"/);
  await assert.rejects(queue.add(Promise.resolve()), /"task" must be a function/);
  await assert.rejects(queue.add(hang, { priority: "1" }), TypeError);
  await assert.rejects(queue.add(hang, { timeout: NaN }), RangeError);
  await assert.rejects(queue.onPendingBelow(0), /"limit"/);
  assert.deepEqual([queue.concurrency, queue.pending, queue.active], [1, 0, 0]);
});
