import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import { counts, DAYS_30, echo, resultOf } from "../tests/jobs/harness.ts";
import { testLocalBackend } from "../tests/jobs/local.ts";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { runScript } from "../tests/support/child.ts";
import { JobQueue } from "./job_queue.ts";
import { RetryLaterError } from "./retry_later_error.ts";
import { steps } from "./steps.ts";

testJobBackend({ name: "in memory" });
testLocalBackend({ name: "in memory" });

test("JobQueue refuses a backend that is not one", () => {
  assert.throws(() => new JobQueue({ backend: "redis" }), {
    name: "TypeError",
    message: 'Cannot create a job queue: "backend" must be a job backend, got "redis"',
  });
  assert.throws(() => new JobQueue({ backend: null }), TypeError);
  assert.throws(() => new JobQueue(null), TypeError);
  assert.throws(() => new JobQueue({ connect() {} }), /^TypeError: .*not a bare backend/);
});

test("JobQueue shows only the scheme of a URL that stands for its backend", () => {
  const url = "redis://:hunter2@127.0.0.1";
  for (const options of [url, { backend: url }, { backend: new URL(url) }]) {
    assert.throws(() => new JobQueue(options), /^TypeError: .*, got "redis:\/\/…"$/);
  }
});

test("JobQueue in memory runs 50,000 jobs that finish at once", async () => {
  await using queue = new JobQueue();
  let last;
  for (let index = 0; index < 50_000; index++) last = await queue.add("count", null);
  let count = 0;
  await queue.work({ count: () => ++count });
  assert.equal(await last.result(), 50_000);
});

test("JobQueue gives a context that keeps its signal and progress when spread", async () => {
  await using queue = new JobQueue();
  let copy;
  await queue.work({ look: (_, context) => void (copy = { ...context }) });
  const job = await queue.add("look");
  await job.result();
  const { signal, progress, ...rest } = copy;
  assert.equal(typeof progress, "function");
  assert.ok(signal instanceof AbortSignal);
  assert.deepEqual(rest, { id: job.id, attempt: 1 });
});

test("JobQueue keeps what one handler enters out of the next one's async context", async () => {
  const storage = new AsyncLocalStorage();
  await using queue = new JobQueue();
  const enter = (user) => {
    const before = storage.getStore();
    storage.enterWith(user);
    return before;
  };
  await storage.run("worker", () => queue.work({ enter }, { concurrency: 2 }));
  const jobs = await queue.addMany([1, 2, 3].map((payload) => ({ name: "enter", payload })));
  assert.deepEqual(await Promise.all(jobs.map((job) => job.result())), Array(3).fill("worker"));
});

test("JobQueue refuses bad bounds for what it keeps", () => {
  assert.throws(() => new JobQueue({ keep: 5 }), /^TypeError: .*"keep" must be an object, got 5/);
  assert.throws(() => new JobQueue({ keep: { count: -1 } }), /^RangeError: .*"keep.count"/);
  assert.throws(() => new JobQueue({ keep: { age: "1h" } }), /^TypeError: .*"keep.age"/);
  assert.throws(() => new JobQueue({ keep: { failed: 7 } }), /"keep.failed" must be .*, got 7$/);
  assert.throws(() => new JobQueue({ keep: { failed: { age: -1 } } }), /"keep.failed.age" must/);
  assert.throws(() => new JobQueue({ meta: {} }), /^TypeError: .*"meta" must be a function/);
});

test("JobQueue in memory keeps 1,000 done jobs, and a handle outlasts that", async () => {
  await using queue = new JobQueue();
  const jobs = await queue.addMany(Array(1500).fill({ name: "echo", payload: [1] }));
  await queue.work({ echo });
  await jobs.at(-1).result();
  assert.deepEqual(await queue.counts(), counts({ done: 1000 }));
  assert.deepEqual(await jobs[0].result(), [1]);
  (await jobs[1000].result()).push("changed");
  assert.deepEqual(await (await queue.get(jobs[1000].id)).result(), [1]);
});

test("JobQueue in memory rejects the result of a job whose schedule has ended", async () => {
  await using queue = new JobQueue();
  await queue.schedule("monthly", { every: DAYS_30 }, "echo");
  const result = (await queue.list())[0].result().catch(echo);
  await queue.unschedule("monthly");
  assert.equal((await result).name, "AbortError");
});

test("JobQueue runs on a backend of 1.0, and says what that lacks", {
  skip: skipWithoutRelease,
}, async () => {
  const { MemoryConnection } = await import(releasedFile("workqueue/_memory_connection.ts"));
  const backend = { connect: () => new MemoryConnection() };
  const lacks = (name) => new RegExp(`this queue's backend does not support "${name}"$`);
  assert.throws(() => new JobQueue({ backend, keep: { count: 1 } }), lacks("keep"));
  await using queue = new JobQueue({ backend });
  const rateLimit = { count: 1, interval: 1 };
  await assert.rejects(queue.work({ echo }, { rateLimit }), lacks("limitRate"));
  await queue.work({ echo, report: (_, { progress }) => progress(1) });
  const [job, failing] = await queue.addMany([{ name: "echo", payload: 1 }, { name: "report" }]);
  assert.equal(await job.result(), 1);
  await assert.rejects(failing.result(), lacks("progress"));
  await assert.rejects(failing.result(), lacks("progress"));
  for (const [name, value] of Object.entries({ id: "a", timeout: 5, backoff: {} })) {
    await assert.rejects(resultOf(queue, "echo", 1, { [name]: value }), lacks(name));
  }
  for (const name of ["status", "cancel", "retry"]) await assert.rejects(job[name](), lacks(name));
  for (const name of ["list", "counts", "schedules"]) {
    await assert.rejects(queue[name](), lacks(name));
  }
  for (const name of ["get", "unschedule"]) await assert.rejects(queue[name]("a"), lacks(name));
  await assert.rejects(queue.schedule("a", { every: 5 }, "echo"), lacks("schedule"));
});

test("JobQueue runs on a backend of 1.1, and says what that lacks", {
  skip: skipWithoutRelease,
}, async () => {
  const file = releasedFile("workqueue/_memory/connection.ts", "1.1.0");
  const { MemoryConnection } = await import(file);
  const backend = { connect: () => new MemoryConnection() };
  const lacks = (name) => new RegExp(`this queue's backend does not support "${name}"$`);
  assert.throws(() => new JobQueue({ backend, keep: { failed: {} } }), lacks("keep.failed"));
  assert.throws(() => new JobQueue({ backend, meta: () => 1 }), lacks("meta"));
  await using queue = new JobQueue({ backend });
  await assert.rejects(queue.work({ echo }, { around: (_, next) => next() }), lacks("around"));
  await queue.work({
    step: (_, context) => steps(context).run("a", assert.fail),
    later: () => Promise.reject(new RetryLaterError(5)),
    caused: () => Promise.reject(new Error("no", { cause: "why" })),
  });
  await assert.rejects(resultOf(queue, "step", "kept", { id: "a", attempts: 3 }), lacks("steps"));
  await assert.rejects(resultOf(queue, "later"), lacks("postpone"));
  await assert.rejects(resultOf(queue, "caused", null, { id: "b" }), { message: "no" });
  assert.equal("cause" in (await (await queue.get("b")).status()).error, false);
  await assert.rejects(queue.add("echo", 1, { dedupe: "a" }), lacks("dedupe"));
  for (const name of ["inspect", "runNow", "remove"]) {
    await assert.rejects(queue[name]("a"), lacks(name));
  }
  const needs = { search: "search", stats: "isPaused", pause: "setPaused", resume: "setPaused" };
  for (const [name, need] of Object.entries(needs)) {
    await assert.rejects(queue[name](), lacks(need));
  }
  await queue.close({ signal: AbortSignal.abort() }).catch(() => {});
});

test("JobQueue in memory runs, retries and closes under timers that never fire", async () => {
  const { stdout, stderr } = await runScript(`
    import { JobQueue, steps } from "@/workqueue/mod.ts";
    globalThis.setTimeout = globalThis.setImmediate = globalThis.setInterval = () => 0;
    await new JobQueue().close();
    const queue = new JobQueue();
    await queue.work({
      async parent(_, context) {
        if (context.attempt === 1) throw new Error("again");
        return (await steps(context).children("one", [{ name: "child" }]))[0].value;
      },
      child: () => "through",
    });
    const result = await (await queue.add("parent", null, { attempts: 2 })).result();
    await queue.close();
    console.log(result);`);
  assert.deepEqual([stdout, stderr], ["through\n", ""]);
});

test("JobQueue in memory lets timers fire while a job runs again and again", async () => {
  await using queue = new JobQueue();
  let hasFired = false;
  await queue.work({ spin: () => hasFired || Promise.reject(new RetryLaterError(0)) });
  setTimeout(() => hasFired = true, 5);
  assert.equal(await resultOf(queue, "spin"), true);
});
