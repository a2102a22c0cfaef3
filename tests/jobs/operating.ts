// @ts-nocheck: like a test file, this passes wrong arguments on purpose.

import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { sleep } from "../../async/sleep.ts";
import { PermanentError } from "../../workqueue/permanent_error.ts";
import { RetryLaterError } from "../../workqueue/retry_later_error.ts";
import {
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

/** Requires times in this order. Another clock than the test's may round them differently. */
function assertInOrder(...times: number[]): void {
  assert.ok(times.every((time, at) => time >= (times[at - 1] ?? time) - 2), times.join(" <= "));
}

/** Looking into a queue, and changing it, as its operator does. */
export function testOperating(contract: Contract): void {
  testInspecting(contract);
  testChanging(contract);
  testWrapping(contract);
}

function testInspecting(contract: Contract): void {
  contract("gives a job's details through its life", async (queue, site) => {
    const { handler, started, release } = gate();
    const other = site.peer();
    const payload = { to: "Ada\0\ud800", z: 1, a: [null] };
    const before = Date.now();
    const job = await queue.add("hold", payload, { id: "mail:1", priority: -3, attempts: 4 });
    const fixed = { id: "mail:1", name: "hold", payload, attempts: 4, priority: -3 };
    const { addedAt, runAt, ...waiting } = await other.inspect(job.id);
    assert.deepEqual(waiting, { ...fixed, state: "waiting", attempt: 0 });
    assertInOrder(before, addedAt, runAt, Date.now());
    await sleep(10);
    await queue.work({ hold: handler });
    await (await started).progress({ rows: 5 });
    const { startedAt, ...running } = await other.inspect(job.id);
    const later = { ...fixed, attempt: 1, progress: { rows: 5 }, addedAt, runAt };
    assert.deepEqual(running, { ...later, state: "running" });
    await sleep(10);
    release({ sent: true });
    await job.result();
    const { finishedAt, ...done } = await other.inspect(job.id);
    assert.deepEqual(done, { ...later, state: "done", result: { sent: true }, startedAt });
    assertInOrder(runAt + 8, startedAt, finishedAt - 8, Date.now());
    done.payload.to = done.result.sent = "changed";
    assert.deepEqual((await other.inspect(job.id)).payload, payload);
    assert.deepEqual(await job.result(), { sent: true });
    assert.equal(await other.inspect("mail:2"), undefined);
  });

  contract("tells when a delayed job, a tick and a retry are due", async (queue) => {
    await queue.work({ fail });
    const delayed = await queue.add("fail", 1, { delay: DAYS_30, attempts: Infinity });
    const { addedAt, runAt, attempts } = await queue.inspect(delayed.id);
    assertInOrder(addedAt + DAYS_30, runAt, Date.now() + DAYS_30);
    assert.equal(attempts, Infinity);
    await delayed.cancel();
    const cancelled = await queue.inspect(delayed.id);
    assert.deepEqual([cancelled.payload, cancelled.error.name], [1, "AbortError"]);
    assertInOrder(addedAt, cancelled.finishedAt, Date.now());

    const again = await queue.add("fail", null, { attempts: 2, retryDelay: DAYS_30 });
    await reaches(again, "delayed", 1);
    const retry = await queue.inspect(again.id);
    assertInOrder(retry.startedAt + DAYS_30, retry.runAt, Date.now() + DAYS_30);
    assert.equal(retry.finishedAt, undefined);

    await queue.schedule("yearly", { cron: "0 0 1 1 *" }, "tick");
    const [tick] = await queue.search({ name: "tick" });
    assert.equal(tick.runAt, (await queue.schedules())[0].next);
  });

  contract("gives a running tick its time", async (queue) => {
    const { handler, started } = gate();
    await queue.schedule("seconds", { cron: "* * * * * *" }, "hold");
    const [{ next }] = await queue.schedules();
    await queue.work({ hold: handler });
    assert.equal((await queue.inspect((await started).id)).runAt, next);
  });

  contract("keeps five causes of an error for inspect alone", async (queue) => {
    let chain = Object.assign(new TypeError("7"), { code: "E_7" });
    for (let n = 6; n >= 0; n--) chain = Object.assign(new Error(n, { cause: chain }), { code: n });
    const circle = new Error("circle");
    circle.cause = new RangeError("back", { cause: circle });
    const errors = [chain, circle, new Error("text", { cause: "a reason" })];
    await queue.work({ throw: (index) => Promise.reject(errors[index]) });
    const seen = [];
    for (const index of errors.keys()) {
      const job = await queue.add("throw", index);
      assert.equal("cause" in await job.result().catch(echo), false);
      assert.equal("cause" in (await job.status()).error, false);
      seen.push([]);
      for (let { error } = await queue.inspect(job.id); error; error = error.cause) {
        seen[index].push(`${error.name} ${error.message} ${error.code ?? "-"}`);
      }
    }
    assert.deepEqual(seen, [
      [0, 1, 2, 3, 4, 5].map((n) => `Error ${n} ${n}`),
      ["Error circle -", "RangeError back -"],
      ["Error text -", "Error a reason -"],
    ]);
  });

  contract("searches by state and name, in pages, in the order of list", async (queue) => {
    const odd = "\0'%_\ud800";
    await queue.work({ a: fail, [odd]: echo });
    for (let n = 0; n < 6; n++) {
      await resultOf(queue, n % 2 ? "a" : odd, n).catch(echo);
      await sleep(2);
    }
    await queue.pause();
    await queue.addMany(Array.from({ length: 12 }, (_, n) => ({
      name: n % 3 ? "a" : odd,
      payload: n,
      priority: n % 4,
      delay: n % 2 ? DAYS_30 - 60_000 * n : 0,
    })));
    for (const state of [undefined, "delayed", "waiting", "done", "failed", "running"]) {
      for (const name of [undefined, "a", odd, "%"]) {
        const all = ids(
          (await queue.list({ state })).filter((job) => job.name === (name ?? job.name)),
        );
        assert.deepEqual(ids(await queue.search({ state, name, limit: Infinity })), all);
        for (const offset of [1, 7]) {
          const page = await queue.search({ state, name, offset, limit: 3 });
          assert.deepEqual(ids(page), all.slice(offset, offset + 3));
        }
      }
    }
    for (const job of await queue.search()) assert.deepEqual(job, await queue.inspect(job.id));
    assert.deepEqual(await queue.search({ limit: 0 }), []);
  });

  contract("tells how long the next job has been ready", async (queue) => {
    await queue.add("echo", null, { delay: DAYS_30 });
    assert.deepEqual(await queue.stats(), {
      counts: counts({ delayed: 1 }),
      paused: false,
      lag: 0,
    });
    const lagIsFrom = async (from, to) => {
      await sleep(30);
      const [before, { lag }, after] = [Date.now(), await queue.stats(), Date.now()];
      assertInOrder(before - to, lag, after - from);
    };
    let start = Date.now();
    const late = await queue.add("echo", null, { delay: 100 });
    const added = Date.now();
    await reaches(late, "waiting");
    await lagIsFrom(start + 100, added + 100);
    await late.cancel();

    await queue.work({ fail });
    const failed = await queue.add("fail");
    await reaches(failed, "failed");
    await queue.pause();
    await sleep(50);
    start = Date.now();
    await failed.retry();
    await lagIsFrom(start, Date.now());
  });

  contract("refuses bad arguments to the operator's calls, naming the value", async (queue) => {
    const cases = [
      [() => queue.inspect(7), /^TypeError: .*"id" must be a string, got 7$/],
      [() => queue.runNow({}), /^TypeError: .*"id" must be a string, got an object$/],
      [() => queue.remove(), /^TypeError: .*"id" must be a string, got undefined$/],
      [() => queue.search("failed"), /^TypeError: .*"options" must be an object, got "failed"$/],
      [() => queue.search({ state: "lost" }), /^RangeError: .*"state" .*, got "lost"$/],
      [() => queue.search({ name: 1 }), /^TypeError: .*"name" .*, got 1$/],
      [() => queue.search({ offset: -1 }), /^RangeError: .*"offset" .*, got -1$/],
      [() => queue.search({ limit: 1.5 }), /^RangeError: .*"limit" .*, got 1.5$/],
      [() => queue.retryAll("mail"), /^TypeError: .*"options" must be an object, got "mail"$/],
      [() => queue.retryAll({ name: null }), /^TypeError: .*"name" .*, got null$/],
      [() => queue.add("a", 1, { dedupe: "" }), /^RangeError: .*"dedupe" .*, got ""$/],
      [() => queue.schedule("a", { every: 5 }, "a", 1, { dedupe: "k" }), /"dedupe" must be left/],
      [() => queue.work({ echo }, { around: true }), /^TypeError: .*"around" .*, got true$/],
    ];
    for (const [call, error] of cases) await assert.rejects(call(), error);
    assert.deepEqual(await queue.counts(), counts());
  });
}

function testChanging(contract: Contract): void {
  contract("pauses every worker, but lets running jobs finish", async (queue, site) => {
    const { handler, started, release } = gate();
    const operator = site.peer();
    await queue.work({ hold: handler, echo }, { concurrency: 3 });
    const running = await queue.add("hold");
    await started;
    await Promise.all([operator.pause(), operator.pause()]);
    const jobs = await queue.addMany([{ name: "echo", payload: 1 }, { name: "echo", delay: 5 }]);
    release("finished");
    assert.equal(await running.result(), "finished");
    await reaches(jobs[1], "waiting");
    await sleep(150);
    const { lag: _, ...stats } = await site.peer().stats();
    assert.deepEqual(stats, { counts: counts({ waiting: 2, done: 1 }), paused: true });
    assert.deepEqual(ids(await queue.list({ state: "waiting" })), ids(jobs));
    await Promise.all([operator.resume(), operator.resume()]);
    assert.deepEqual(await Promise.all(jobs.map((job) => job.result())), [1, undefined]);
    assert.equal((await queue.stats()).paused, false);
  });

  contract("retries all that had failed once, and no cancelled job", async (queue, site) => {
    const runs = [];
    const note = (label) => (runs.push(label), fail());
    await (await queue.add("a", "cancelled")).cancel();
    await queue.work({ a: note, b: note });
    await queue.addMany(["a1", "b1", "a2"].map((payload) => ({ name: payload[0], payload })));
    const settles = async (total) => {
      await until(async () => runs.length >= total && (await queue.counts()).failed === 3);
      return runs.splice(0).sort();
    };
    await settles(3);
    assert.equal(await site.peer().retryAll({ name: "a" }), 2);
    assert.deepEqual(await settles(2), ["a1", "a2"]);
    assert.equal(await site.peer().retryAll(), 3);
    assert.deepEqual(await settles(3), ["a1", "a2", "b1"]);
    assert.equal(await queue.retryAll({ name: "c" }), 0);
    assert.deepEqual(await queue.counts(), counts({ failed: 3, cancelled: 1 }));
  });

  contract("runs a delayed job now, and no other", async (queue, site) => {
    const other = site.peer();
    const [delayed, waiting] = await queue.addMany([
      { name: "echo", payload: 1, delay: DAYS_30 },
      { name: "echo" },
    ]);
    const before = Date.now();
    assert.equal(await other.runNow(delayed.id), true);
    assertInOrder(before, (await queue.inspect(delayed.id)).runAt, Date.now());
    for (const id of [delayed.id, waiting.id, "none"]) assert.equal(await other.runNow(id), false);
    await queue.work({ echo, flaky: (_, { attempt }) => attempt === 1 ? fail() : attempt });
    assert.equal(await delayed.result(), 1);
    assert.equal(await other.runNow(delayed.id), false);
    const flaky = await queue.add("flaky", null, { attempts: 2, retryDelay: DAYS_30 });
    await reaches(flaky, "delayed", 1);
    assert.equal(await other.runNow(flaky.id), true);
    assert.equal(await flaky.result(), 2);
  });

  contract("runs a schedule's job now, in place of its tick", async (queue) => {
    await queue.schedule("monthly", { every: DAYS_30 }, "echo", "tick");
    const [{ next }] = await queue.schedules();
    const [job] = await queue.list();
    assert.equal(await queue.runNow(job.id), true);
    await queue.work({ echo });
    assert.equal(await job.result(), "tick");
    assert.equal((await queue.schedules())[0].next, next + DAYS_30);
    assert.deepEqual(await queue.counts(), counts({ delayed: 1, done: 1 }));
  });

  contract("removes a finished job, and frees its id", async (queue, site) => {
    const { handler, started } = gate();
    const add = (id, name, options) => queue.add(name, id, { id, ...options });
    await (await add("cancelled", "echo")).cancel();
    await queue.work({ echo, fail, hold: handler });
    await (await add("done", "echo")).result();
    await (await add("failed", "fail")).result().catch(echo);
    await add("running", "hold");
    await started;
    await Promise.all([add("waiting", "echo"), add("delayed", "echo", { delay: DAYS_30 })]);
    const other = site.peer();
    for (const id of ["running", "waiting", "delayed", "none"]) {
      assert.equal(await other.remove(id), false, id);
    }
    for (const id of ["done", "failed", "cancelled"]) {
      assert.deepEqual([await other.remove(id), await other.remove(id)], [true, false], id);
      assert.equal(await queue.inspect(id), undefined);
    }
    assert.deepEqual(await queue.counts(), counts({ running: 1, waiting: 1, delayed: 1 }));
    await queue.add("anew", 2, { id: "cancelled" });
    const { name, state } = await queue.inspect("cancelled");
    assert.deepEqual([name, state], ["anew", "waiting"]);
  });

  contract("keeps failed and cancelled jobs by bounds of their own", async (_, site) => {
    const queue = site.create({ keep: { count: 1, failed: { count: 3 } } });
    await queue.work({ echo, fail });
    for (const id of ["f1", "d1", "c1", "d2", "f2", "f3"]) {
      const delay = id[0] === "c" ? DAYS_30 : 0;
      const job = await queue.add(id[0] === "f" ? "fail" : "echo", null, { id, delay });
      await (delay ? job.cancel() : job.result().catch(echo));
      await sleep(2);
    }
    assert.deepEqual(ids(await queue.list()), ["d2", "f3", "f2", "c1"]);
  });

  contract("keeps failed jobs for longer than done ones", async (_, site) => {
    const queue = site.create({ keep: { age: 20, failed: { age: DAYS_30 } } });
    await queue.work({ echo, fail });
    await resultOf(queue, "fail", null, { id: "failed" }).catch(echo);
    await queue.add("echo", null, { id: "done" });
    const more = () => queue.addMany([{ name: "echo" }, { name: "fail" }]);
    await until(async () => (await more(), await queue.get("done") === undefined));
    assert.equal((await queue.inspect("failed")).state, "failed");
  });

  contract("stores one job for a dedupe key, until it starts", async (queue, site) => {
    const { handler, started, release } = gate();
    const key = "user:7\0\ud800" + "x".repeat(3000);
    const add = (from, payload) => from.add("hold", payload, { dedupe: key });
    const first = await add(queue, 1);
    const same = await Promise.all([add(site.peer(), 2), add(queue, 3)]);
    const [listed, apart, twin] = await queue.addMany([
      { name: "other", payload: 4, dedupe: key },
      { name: "echo", payload: 5, dedupe: "user:8", id: "chosen", delay: DAYS_30 },
      { name: "echo", payload: 6, dedupe: "user:8" },
    ]);
    assert.deepEqual(ids([...same, listed, twin]), [first.id, first.id, first.id, "chosen"]);
    assert.equal(listed.name, "hold");
    assert.deepEqual(await queue.counts(), counts({ waiting: 1, delayed: 1 }));
    await apart.cancel();
    const heir = await queue.add("echo", 7, { dedupe: "user:8", delay: DAYS_30 });
    assert.notEqual(heir.id, apart.id);

    await queue.work({ hold: (payload, context) => handler(0, context).then(() => payload) });
    await started;
    const second = await add(site.peer(), 8);
    assert.equal((await add(queue, 9)).id, second.id);
    await queue.pause();
    release();
    assert.deepEqual([await first.result(), await same[0].result()], [1, 1]);
    // The end of the first job must not free the key of the second.
    assert.equal((await add(queue, 10)).id, second.id);
    await queue.resume();
    assert.equal(await second.result(), 8);
  });

  contract("names the job that has an id, and not the one that was refused", async (queue) => {
    await queue.add("a", 1, { id: "same" });
    assert.equal((await queue.add("b", 2, { id: "same" })).name, "a");
    const jobs = await queue.addMany(["same", "new", "new"].map((id, n) => ({ name: `${n}`, id })));
    assert.deepEqual(jobs.map((job) => job.name), ["a", "1", "1"]);
  });

  contract("leaves a new job alone through the handle of an old one", async (_, site) => {
    const queue = site.create({ keep: { count: 0, failed: { count: 1 } } });
    await queue.work({ echo, fail });
    const old = await queue.add("echo", null, { id: "same" });
    await until(async () => await queue.get("same") === undefined);
    const heir = await queue.add("fail", null, { id: "same", delay: DAYS_30 });
    assert.equal(await old.cancel(), false);
    await assert.rejects(old.status(), /no longer kept/);
    await queue.runNow("same");
    await reaches(heir, "failed");
    assert.deepEqual([await old.retry(), await heir.retry()], [false, true]);
  });

  contract("runs a job later on request, with no attempt used", async (queue) => {
    const [attempts, errors] = [[], []];
    await queue.work({
      busy(delays, { attempt }) {
        const delay = delays[attempts.push(attempt) - 1];
        if (delay === undefined) return "through";
        throw delay === "fail" ? new Error("no") : new RetryLaterError(delay);
      },
    }, { onError: (error) => errors.push(error.message) });
    const job = await queue.add("busy", [0, DAYS_30, "fail", 5, DAYS_30], { attempts: 2 });
    const postponed = async (runs) => {
      await until(async () => attempts.length === runs && (await job.status()).state === "delayed");
      return await queue.inspect(job.id);
    };
    const first = await postponed(2);
    assert.deepEqual([first.attempt, first.error], [1, undefined]);
    assertInOrder(first.startedAt + DAYS_30, first.runAt, Date.now() + DAYS_30);
    await queue.runNow(job.id);
    assert.equal((await postponed(5)).error.message, "no");
    await queue.runNow(job.id);
    assert.equal(await job.result(), "through");
    assert.deepEqual([attempts, errors], [[1, 1, 1, 2, 2, 2], ["no"]]);
  });
}

function testWrapping(contract: Contract): void {
  contract("carries meta from the context of add to that of the handler", async (_, site) => {
    const storage = new AsyncLocalStorage();
    const queue = site.create({ meta: () => storage.getStore() });
    const jobs = [
      await storage.run({ trace: "a\0" }, () => queue.add("look", 1, { attempts: 3 })),
      ...await storage.run("b", () => queue.addMany([{ name: "look", payload: 2 }])),
      await queue.add("look", 3, { attempts: Infinity }),
    ];
    await assert.rejects(storage.run(new Date(), () => queue.add("look")), /"meta" must be a JSON/);
    const seen = [];
    await queue.work({ look: () => storage.getStore() }, {
      around: (job, next) => (seen.push(job), storage.run(job.meta ?? "none", next)),
    });
    const results = await Promise.all(jobs.map((job) => job.result()));
    assert.deepEqual(results, [{ trace: "a\0" }, "b", "none"]);
    const common = { name: "look", attempt: 1 };
    assert.deepEqual(seen, [
      { ...common, id: jobs[0].id, payload: 1, attempts: 3, meta: { trace: "a\0" } },
      { ...common, id: jobs[1].id, payload: 2, attempts: 1, meta: "b" },
      { ...common, id: jobs[2].id, payload: 3, attempts: Infinity, meta: undefined },
    ]);
    assert.equal((await queue.inspect(jobs[1].id)).meta, "b");
    assert.equal("meta" in await queue.inspect(jobs[2].id), false);
  });

  contract("lets around see each outcome, and fail a job, but lose nothing", async (queue) => {
    const seen = [];
    const wrappers = {
      swallow: (next) => next().then((result) => seen.push(result), (e) => seen.push(e.name)),
      forget: (next) => void next(),
      replace: (next) => next().catch(() => Promise.reject(new PermanentError("replaced"))),
      skip() {},
      twice: (next) => next().then(next),
    };
    await queue.work({ echo, fail, stuck: () => new Promise(() => {}) }, {
      around: ({ payload }, next) => wrappers[payload](next),
    });
    assert.equal(await resultOf(queue, "echo", "swallow"), "swallow");
    await assert.rejects(resultOf(queue, "fail", "swallow"), { message: "no" });
    await assert.rejects(resultOf(queue, "stuck", "swallow", { timeout: 5 }), /timed out/);
    assert.deepEqual(seen, ["swallow", "Error", "TimeoutError"]);
    assert.equal(await resultOf(queue, "echo", "forget"), "forget");
    await assert.rejects(resultOf(queue, "fail", "forget"), { message: "no" });
    await assert.rejects(resultOf(queue, "fail", "replace", { attempts: Infinity }), /replaced/);
    await assert.rejects(resultOf(queue, "echo", "skip"), /"around" did not call next\(\)/);
    await assert.rejects(resultOf(queue, "echo", "twice"), /"around" may call next\(\) once/);
  });
}
