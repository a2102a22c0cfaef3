// @ts-nocheck: like a test file, this passes wrong arguments on purpose.

import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { sleep } from "../../async/sleep.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { PermanentError } from "../../workqueue/permanent_error.ts";
import {
  aborted,
  type Contract,
  counts,
  DAYS_30,
  echo,
  fail,
  gate,
  ids,
  reaches,
  resultOf,
  until,
} from "./harness.ts";

/** Ids, status, cancelling, retrying, limits and what is kept. */
export function testManaging(contract: Contract): void {
  contract("runs handlers and onError in the async context of work", async (queue) => {
    const storage = new AsyncLocalStorage();
    const seen = [];
    const look = () => void seen.push(storage.getStore());
    const add = (n, options) => storage.run(n, () => queue.add("look", n, options));
    const early = await add(1);
    await storage.run("worker", () =>
      queue.work({
        look(n, { attempt }) {
          look();
          if (n === 3 && attempt === 1) throw new Error("again");
        },
      }, { concurrency: 2, onError: look }));
    await early.result();
    const jobs = await Promise.all([add(2), add(3, { attempts: 2 }), add(4, { delay: 5 })]);
    await Promise.all(jobs.map((job) => job.result()));
    assert.deepEqual(seen, Array(6).fill("worker"));
  });

  contract("stores one job for an id, while it waits, runs or is kept", async (queue, site) => {
    const other = site.peer();
    const { handler, started, release } = gate();
    const payloads = [];
    const add = (from, payload) => from.add("hold", payload, { id: "report" });
    const jobs = [await add(queue, "first"), ...await Promise.all([add(other, 2), add(queue, 3)])];
    await queue.work({ hold: (payload, context) => (payloads.push(payload), handler(0, context)) });
    assert.equal((await started).id, "report");
    jobs.push(await add(other, 4));
    release("once");
    await jobs[0].result();
    jobs.push(await add(other, 5), await add(queue, 6));
    for (const job of jobs) assert.deepEqual([job.id, await job.result()], ["report", "once"]);
    assert.deepEqual(payloads, ["first"]);
    assert.deepEqual(await queue.counts(), counts({ done: 1 }));
  });

  contract("takes any text as an id, and confuses none with another", async (queue, site) => {
    const texts = [
      ...["0", "1", "2", "1.0", "a:b", "a%3Ab", "a_b", "wait", "completed", "meta", "events"],
      ...["__proto__", "A", "a", " a", "é", "e\u0301", "\0", "\0a", "\ud800", "\ud801", "\ufffd"],
      ...["😀", "{a}", "'; --", '"', "repeat:a:1", crypto.randomUUID(), "x".repeat(5000)],
    ];
    const generated = [await queue.add("echo", "generated")];
    for (const id of texts) assert.equal((await queue.add("echo", id, { id })).id, id);
    generated.push(await queue.add("echo", "generated"));
    const all = [generated[0].id, ...texts, generated[1].id];
    assert.deepEqual(ids(await queue.list({ state: "waiting" })), all);
    await queue.work({ echo: (payload, { id }) => [id, payload] });
    const other = site.peer();
    for (const id of all) {
      const job = await other.get(id);
      const payload = texts.includes(id) ? id : "generated";
      assert.deepEqual([job.id, job.name, await job.result()], [id, "echo", [id, payload]]);
    }
    for (const id of ["", "3", "active", "\0b"]) assert.equal(await other.get(id), undefined);
  });

  contract("adds many jobs in order, or none if one is refused", async (queue) => {
    await assert.rejects(queue.addMany([{ name: "echo" }, { name: "echo", payload: NaN }]), {
      name: "TypeError",
      message: 'Cannot add jobs[1]: "payload" must be a JSON value, got NaN',
    });
    assert.deepEqual(await queue.addMany([]), []);
    assert.deepEqual(await queue.counts(), counts());
    const jobs = await queue.addMany([
      { name: "note", payload: "a" },
      { name: "note", payload: "b", id: "same" },
      { name: "note", payload: "c", id: "same" },
      { name: "note", payload: "d", priority: 9 },
      { name: "note", payload: "e" },
    ]);
    const order = [];
    await queue.work({ note: (label) => (order.push(label), label) });
    assert.deepEqual(await Promise.all(jobs.map((job) => job.result())), [..."abbde"]);
    assert.deepEqual(order, [..."dabe"]);
  });

  contract("tells a job's state, attempt and progress", async (queue, site) => {
    const { handler, started, release } = gate();
    const later = await queue.add("hold", null, { delay: DAYS_30 });
    const job = await site.peer().get((await queue.add("hold")).id);
    assert.deepEqual(await later.status(), { state: "delayed", attempt: 0 });
    assert.deepEqual(await job.status(), { state: "waiting", attempt: 0 });
    await queue.work({ hold: handler });
    const { progress } = await started;
    assert.deepEqual(await job.status(), { state: "running", attempt: 1 });
    for (const value of [0, null, false, "", "\0\ud800", [1], { rows: 5 }]) {
      await progress(value);
      assert.deepEqual(await job.status(), { state: "running", attempt: 1, progress: value });
    }
    for (const value of [undefined, new Date(0)]) {
      assert.throws(() => progress(value), /^TypeError: .*"progress" must be a JSON value/);
    }
    progress(99);
    progress(100);
    release();
    await job.result();
    await progress("too late");
    assert.deepEqual(await job.status(), { state: "done", attempt: 1, progress: 100 });
  });

  contract("counts a delayed job as waiting once it is due, with no worker", async (queue) => {
    const job = await queue.add("echo", null, { delay: 5 });
    await reaches(job, "waiting");
    assert.deepEqual(await queue.counts(), counts({ waiting: 1 }));
    assert.deepEqual(ids(await queue.list({ state: "waiting" })), [job.id]);
    assert.deepEqual(await queue.list({ state: "delayed" }), []);
  });

  contract("tells why the last attempt failed, until one succeeds", async (queue) => {
    await queue.work({ fail, flaky: (_, { attempt }) => attempt === 1 ? fail() : "ok" });
    const failed = await queue.add("fail", null, { attempts: 2 });
    const again = await queue.add("fail", null, { attempts: 2, retryDelay: DAYS_30 });
    const flaky = await queue.add("flaky", null, { attempts: 2 });
    await Promise.all([reaches(failed, "failed", 2), reaches(again, "delayed", 1), flaky.result()]);
    for (const job of [failed, again]) {
      const { name, message } = (await job.status()).error;
      assert.deepEqual([name, message], ["Error", "no"]);
    }
    assert.deepEqual(await flaky.status(), { state: "done", attempt: 2 });
  });

  contract("cancels a job that has not started, which then never runs", async (queue, site) => {
    const other = site.peer();
    const ran = [];
    for (const options of [{ attempts: 3 }, { delay: DAYS_30 }]) {
      const job = await queue.add("note", "cancelled", options);
      const result = job.result().catch(echo);
      const seen = await other.get(job.id);
      const answers = await Promise.all([seen.cancel(), job.cancel()]);
      assert.deepEqual(answers.sort(), [false, true]);
      assert.equal((await result).name, "AbortError");
      await assert.rejects(seen.result(), { name: "AbortError" });
      const { state, attempt, error } = await job.status();
      assert.deepEqual([state, attempt, error.name], ["cancelled", 0, "AbortError"]);
      assert.equal(await job.retry(), false);
    }
    await queue.work({ note: (label) => void ran.push(label) });
    const done = await queue.add("note", "wanted");
    await done.result();
    assert.equal(await done.cancel(), false);
    assert.deepEqual(ran, ["wanted"]);
    assert.deepEqual(await queue.counts(), counts({ done: 1, cancelled: 2 }));
  });

  contract("cancels a running job, whatever its handler then does", async (queue, site) => {
    const reasons = [];
    const errors = [];
    let starts = 0;
    await queue.work({
      echo,
      async slow(ending, { signal }) {
        starts++;
        reasons.push((await aborted(signal)).name);
        if (ending === "throw") throw new Error("stopped");
        return "unwanted";
      },
    }, { onError: (error) => errors.push(error) });
    const other = site.peer();
    const cases = [["throw"], ["return"], ["throw", DAYS_30]];
    for (const [index, [ending, timeout]] of cases.entries()) {
      const job = await other.add("slow", ending, { attempts: 3, timeout });
      await until(() => starts > index);
      assert.equal(await job.cancel(), true);
      assert.equal((await job.status()).state, "cancelled");
      assert.equal(await job.cancel(), false);
      await assert.rejects(job.result(), { name: "AbortError" });
      await resultOf(other, "echo");
      const { state, attempt } = await job.status();
      assert.deepEqual([state, attempt], ["cancelled", 1]);
    }
    assert.deepEqual([reasons, errors], [Array(3).fill("AbortError"), []]);
    assert.deepEqual(await queue.counts(), counts({ done: 3, cancelled: 3 }));
  });

  contract("retries a failed job on request, with all its attempts", async (queue, site) => {
    const attempts = [];
    await queue.work({
      flaky(payload, { attempt }) {
        payload.push(attempt);
        if (attempts.push(attempt) < 6) throw new Error(`run ${attempts.length}`);
        return payload;
      },
    });
    const job = await queue.add("flaky", [], { attempts: 2 });
    await assert.rejects(job.result(), { message: "run 2" });
    assert.equal(await job.retry(), true);
    await assert.rejects(job.result(), { message: "run 4" });
    assert.equal(await (await site.peer().get(job.id)).retry(), true);
    assert.deepEqual(await job.result(), [2]);
    assert.deepEqual(attempts, [1, 2, 1, 2, 1, 2]);
    assert.equal(await job.retry(), false);
    assert.equal(await (await queue.add("flaky", [], { delay: DAYS_30 })).retry(), false);
    assert.deepEqual(await queue.counts(), counts({ done: 1, delayed: 1 }));
  });

  contract("lists and counts the jobs in each state", async (queue) => {
    const { handler, started } = gate();
    await queue.work({ echo, fail, hold: handler });
    const add = (id, name, options) => queue.add(name, null, { id, ...options });
    for (const id of ["d1", "d2", "f1", "f2"]) {
      await (await add(id, id[0] === "d" ? "echo" : "fail")).result().catch(echo);
      // Some backends order finished jobs by the millisecond.
      await sleep(2);
    }
    await add("r1", "hold");
    await started;
    await (await add("c1", "echo")).cancel();
    await add("w2", "echo");
    await add("w3", "echo");
    await add("w1", "echo", { priority: 6 });
    await add("l2", "echo", { delay: 2 * DAYS_30, priority: 9 });
    await add("l1", "echo", { delay: DAYS_30 });
    const expected = {
      delayed: ["l1", "l2"],
      waiting: ["w1", "w2", "w3"],
      running: ["r1"],
      done: ["d2", "d1"],
      failed: ["f2", "f1"],
      cancelled: ["c1"],
    };
    const counted = await queue.counts();
    for (const [state, wanted] of Object.entries(expected)) {
      assert.deepEqual(ids(await queue.list({ state, limit: Infinity })), wanted);
      assert.deepEqual(ids(await queue.list({ state, limit: 1 })), wanted.slice(0, 1));
      assert.equal(counted[state], wanted.length);
    }
    assert.deepEqual(ids(await queue.list()), Object.values(expected).flat());
    assert.deepEqual(ids(await queue.list({ limit: 3 })), ["l1", "l2", "w1"]);
    assert.deepEqual(await queue.list({ limit: 0 }), []);
  });

  contract("fails an attempt that runs out of time, though it never returns", async (queue) => {
    const signals = [];
    const errors = [];
    await queue.work({
      echo,
      stuck: (_, { signal }) => new Promise(() => signals.push(signal)),
    }, { onError: (error) => errors.push(error) });
    await assert.rejects(resultOf(queue, "stuck", null, { timeout: 5, attempts: 2 }), {
      name: "TimeoutError",
      message: 'Cannot finish job "stuck": it timed out after 5 ms',
    });
    assert.deepEqual(errors.map((error) => error instanceof TimeoutError), [true, true]);
    assert.deepEqual(signals.map((signal) => signal.reason), errors);
    for (const timeout of [DAYS_30, Infinity]) {
      assert.equal(await resultOf(queue, "echo", 1, { timeout }), 1);
    }
  });

  contract("lets the wait between attempts grow, up to maxDelay", async (queue) => {
    await queue.work({ fail });
    const options = { attempts: 3, retryDelay: 1 };
    const growing = await queue.add("fail", null, { ...options, backoff: { factor: DAYS_30 } });
    await reaches(growing, "delayed", 2);
    const backoff = { factor: DAYS_30, maxDelay: 20, jitter: 0.5 };
    await assert.rejects(resultOf(queue, "fail", null, { ...options, backoff }));
    const { state, attempt } = await growing.status();
    assert.deepEqual([state, attempt], ["delayed", 2]);
  });

  contract("does not retry after a PermanentError", async (queue) => {
    class Declined extends PermanentError {
      override name = "Declined";
    }
    const errors = [new PermanentError("never"), new Declined("never")];
    await queue.work({ fail: (index) => Promise.reject(errors[index]) });
    for (const [index, { name }] of errors.entries()) {
      const job = await queue.add("fail", index, { attempts: 3 });
      await assert.rejects(job.result(), { name, message: "never" });
      const { state, attempt } = await job.status();
      assert.deepEqual([state, attempt], ["failed", 1]);
    }
  });

  contract("keeps only the latest finished jobs, and frees the others' ids", async (_, site) => {
    const queue = site.create({ keep: { count: 2 } });
    await queue.work({ echo, fail });
    const jobs = [];
    for (const id of ["f1", "d1", "f2", "d2", "f3", "d3"]) {
      jobs.push(await queue.add(id[0] === "d" ? "echo" : "fail", id, { id }));
      await jobs.at(-1).result().catch(echo);
      await sleep(2);
    }
    assert.deepEqual(ids(await queue.list()), ["d3", "d2", "f3", "f2"]);
    assert.equal(await queue.get("d1"), undefined);
    await assert.rejects(jobs[0].status(), /job "f1" is no longer kept/);
    assert.deepEqual([await jobs[0].retry(), await jobs[0].cancel()], [false, false]);
    await assert.rejects(jobs[0].result(), { message: "no" });
    assert.equal(await jobs[1].result(), "d1");
    assert.equal(await resultOf(queue, "echo", "anew", { id: "d1" }), "anew");
  });

  contract("drops finished jobs by age", async (_, site) => {
    const queue = site.create({ keep: { age: 20, count: Infinity } });
    await queue.work({ echo });
    await queue.add("echo", null, { id: "old" });
    // Some backends drop old jobs only as others finish.
    await until(async () => (await queue.add("echo"), await queue.get("old") === undefined));
  });

  contract("gives a result that is awaited, though no job is kept", async (_, site) => {
    const queue = site.create({ keep: { count: 0 } });
    const { handler, started, release } = gate();
    await queue.work({ hold: handler });
    const job = await queue.add("hold");
    const result = job.result();
    await started;
    await sleep(50);
    release("seen");
    assert.equal(await result, "seen");
    assert.equal(await queue.get(job.id), undefined);
  });

  contract("starts no more jobs than its rate limit allows", async (queue) => {
    const jobs = await queue.addMany(Array(5).fill({ name: "echo" }));
    await queue.work({ echo }, { concurrency: 5, rateLimit: { count: 3, interval: DAYS_30 } });
    await Promise.all(jobs.slice(0, 3).map((job) => job.result()));
    await sleep(50);
    assert.deepEqual(await queue.counts(), counts({ done: 3, waiting: 2 }));
  });

  contract("goes on when a rate limit's interval has passed", async (queue) => {
    const jobs = await queue.addMany(Array(5).fill({ name: "now" }));
    const before = Date.now();
    await queue.work({ now: () => Date.now() }, { rateLimit: { count: 2, interval: 50 } });
    const times = await Promise.all(jobs.map((job) => job.result()));
    // Timers and the wall clock can disagree by a little.
    assert.ok(times[4] - before >= 90, `the fifth started after ${times[4] - before} ms`);
  });

  contract("refuses every call once closed, or for a signal that has aborted", async (queue) => {
    const job = await queue.add("echo");
    const calls = [
      (options) => queue.addMany([{ name: "echo" }], options),
      (options) => queue.get(job.id, options),
      (options) => queue.list(options),
      (options) => queue.counts(options),
      (options) => queue.schedule("a", { every: DAYS_30 }, "echo", null, options),
      (options) => queue.unschedule("a", options),
      (options) => queue.schedules(options),
      (options) => queue.inspect(job.id, options),
      (options) => queue.search(options),
      (options) => queue.stats(options),
      (options) => queue.pause(options),
      (options) => queue.resume(options),
      (options) => queue.retryAll(options),
      (options) => queue.runNow(job.id, options),
      (options) => queue.remove(job.id, options),
      job.status,
      job.cancel,
      job.retry,
    ];
    const signal = AbortSignal.abort("no");
    for (const call of calls) assert.equal(await call({ signal }).catch(echo), "no");
    assert.deepEqual(await queue.counts(), counts({ waiting: 1 }));
    await queue.close();
    for (const call of calls) await assert.rejects(call(), /the queue is closed/);
  });
}
