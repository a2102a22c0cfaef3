import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { test } from "node:test";
import { counts, DAYS_30, echo, resultOf } from "../tests/jobs/harness.ts";
import { testJobBackend } from "../tests/jobs/suite.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { JobQueue } from "./job_queue.ts";

testJobBackend({ name: "in memory" });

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
