// Older releases beside this one, as during a deploy.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createQueue, plainQueue, sharedServer } from "../tests/jobs/bullmq.ts";
import {
  aborted,
  counts,
  DAYS_30,
  echo,
  gate,
  reaches,
  resultOf,
  until,
} from "../tests/jobs/harness.ts";
import { skip as skipPostgres, startPostgres } from "../tests/support/postgres.ts";
import { skip as skipRedis, startRedis } from "../tests/support/redis.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";
import { steps } from "./steps.ts";

const redis = { label: "Redis", server: sharedServer(startRedis), skip: skipRedis };
const postgres = { label: "PostgreSQL", server: sharedServer(startPostgres), skip: skipPostgres };
const SINCE_1_1 = [{ ...redis, release: "1.1.0" }, { ...postgres, release: "1.1.0" }];
const ALL = [{ ...redis, release: "1.0.0" }, ...SINCE_1_1];

const fail = () => Promise.reject(Object.assign(new TypeError("no"), { code: "E_NO" }));

function beside(title, run, setups = ALL) {
  for (const { label, server, skip, release } of setups) {
    const name = `bullmqBackend() on ${label} ${title.replace("RELEASE", `release ${release}`)}`;
    test(name, { skip: skip || skipWithoutRelease }, async () => {
      const { JobQueue } = await import(releasedFile("workqueue/job_queue.ts", release));
      const { bullmqBackend } = await import(releasedFile("workqueue/bullmq.ts", release));
      const { url } = await server();
      const options = { name: crypto.randomUUID(), url, timeout: 60_000 };
      await using old = new JobQueue({
        backend: bullmqBackend({ ...options, stallTimeout: 2000 }),
      });
      await using queue = createQueue(options);
      await run(old, queue, options);
    });
  }
}

function besideLatest(title, run) {
  beside(title, run, SINCE_1_1);
}

beside("finds, runs and cancels the jobs that RELEASE stored", async (old, queue) => {
  const low = await old.add("note", "low", { priority: 1 });
  const unwanted = await old.add("note", "unwanted");
  await queue.add("note", "middle");
  await old.add("note", "high", { priority: 9 });
  const failing = await old.add("fail", undefined, { attempts: 2, retryDelay: 5, delay: 5 });
  assert.equal(await (await queue.get(unwanted.id)).cancel(), true);
  const order = [];
  await queue.work({ fail, note: (label) => order.push(label) });
  assert.equal(await low.result(), 3);
  assert.deepEqual(order, ["high", "middle", "low"]);
  await assert.rejects(unwanted.result(), { name: "AbortError" });
  await assert.rejects(failing.result(), { name: "TypeError", message: "no", code: "E_NO" });
  await reaches(await queue.get(failing.id), "failed", 2);
});

beside("has its jobs and schedules run by a worker of RELEASE", async (old, queue) => {
  const ticks = { cron: 0, every: 0 };
  await old.work({ echo, fail, tick: (kind) => void ticks[kind]++ });
  assert.equal(await resultOf(queue, "echo", 1, { id: "order:7", timeout: 600_000 }), 1);
  const job = await queue.add("fail", null, { attempts: 3, retryDelay: 1, backoff: { factor: 3 } });
  await assert.rejects(job.result(), { name: "TypeError", code: "E_NO" });
  await reaches(job, "failed", 3);
  await queue.schedule("a", { every: 20 }, "tick", "every");
  await queue.schedule("b", { cron: "* * * * * *" }, "tick", "cron");
  await until(() => ticks.cron >= 2 && ticks.every >= 2);
});

beside("cancels a job that a worker of RELEASE runs", async (old, queue) => {
  const { handler, started, release } = gate();
  await old.work({ echo, hold: handler });
  const job = await queue.add("hold", null, { attempts: 3 });
  const { signal } = await started;
  assert.equal(await job.cancel(), true);
  await aborted(signal);
  release("unwanted");
  await resultOf(queue, "echo");
  assert.deepEqual(await queue.counts(), counts({ done: 1, cancelled: 1 }));
});

beside("shares 300 jobs with RELEASE, and each runs once", async (old, queue) => {
  const ran = [];
  const seen = new Set();
  for (const worker of [old, queue]) {
    await worker.work({
      async double(n) {
        ran.push(n);
        seen.add(worker);
        if (seen.size < 2) await until(() => seen.size === 2);
        return n * 2;
      },
    }, { concurrency: 3 });
  }
  const numbers = Array.from({ length: 300 }, (_, n) => n);
  const results = await Promise.all(numbers.map((n) => resultOf(n % 2 ? old : queue, "double", n)));
  assert.deepEqual(results, numbers.map((n) => n * 2));
  assert.deepEqual(ran.sort((a, b) => a - b), numbers);
});

beside("inspects a job that RELEASE added and ran", async (old, queue) => {
  const before = Date.now();
  await old.work({ echo });
  const job = await old.add("echo", { to: "Ada" }, { priority: 7, attempts: 3, delay: 5 });
  await job.result();
  const { addedAt, runAt, startedAt, finishedAt, ...rest } = await queue.inspect(job.id);
  assert.deepEqual(rest, {
    id: job.id,
    name: "echo",
    payload: { to: "Ada" },
    state: "done",
    attempt: 1,
    attempts: 3,
    priority: 7,
    result: { to: "Ada" },
  });
  assert.equal(runAt, addedAt + 5);
  assert.ok(before <= addedAt && runAt <= startedAt && startedAt <= finishedAt);
});

beside(
  "pauses a worker of RELEASE, and has it run jobs with meta and dedupe",
  async (old, _, options) => {
    await using queue = createQueue(options, { meta: () => "trace" });
    const { handler, started, release } = gate();
    await queue.pause();
    await old.work({ hold: handler });
    const first = await queue.add("hold", null, { dedupe: "key" });
    assert.equal((await queue.add("hold", null, { dedupe: "key" })).id, first.id);
    assert.deepEqual(await first.status(), { state: "waiting", attempt: 0 });
    await queue.resume();
    await started;
    const second = await queue.add("hold", null, { dedupe: "key" });
    assert.notEqual(second.id, first.id);
    release(1);
    assert.deepEqual([await first.result(), await second.result()], [1, 1]);
  },
);

beside(
  "gets the outcomes of children that a worker of RELEASE ran",
  async (old, queue, options) => {
    const children = [{ name: "echo", payload: 1, id: "a" }, { name: "fail", id: "b" }]
      .map((child) => ({ ...child, delay: DAYS_30 }));
    const parent = async (_, context) =>
      (await steps(context).children("both", children)).map((end) => end.value ?? end.reason.code);
    const job = await queue.add("parent");
    await using first = createQueue(options);
    await first.work({ parent });
    await reaches(job, "delayed");
    await first.close();
    const { handler, started, release } = gate();
    await old.work({ echo: handler, fail });
    await queue.runNow("b");
    await assert.rejects((await queue.get("b")).result());
    await queue.runNow("a");
    await started;
    // The older worker must not get the parent, whose handler it cannot have.
    await queue.pause();
    release(1);
    await old.close();
    await queue.resume();
    await queue.work({ parent });
    assert.deepEqual(await job.result(), [1, "E_NO"]);
  },
);

besideLatest("opens the ids, progress and schedules that RELEASE stored", async (old, queue) => {
  const longId = "é".repeat(600);
  await old.schedule("nightly", { cron: "0 3 * * *", timeZone: "Europe/Oslo" }, "echo", "tick");
  await old.work({ half: (_, { progress }) => progress(50).then(fail) });
  await assert.rejects(resultOf(old, "half", "payload", { id: longId }));
  await old.close();
  const [failed] = await queue.search({ state: "failed" });
  assert.deepEqual(
    [failed.id, failed.payload, failed.progress, failed.error.code],
    [longId, "payload", 50, "E_NO"],
  );
  const [{ next }] = await queue.schedules();
  const [tick] = await queue.search({ state: "delayed" });
  assert.deepEqual([tick.payload, tick.runAt], ["tick", next]);
  await queue.work({ half: echo });
  assert.equal(await queue.retryAll(), 1);
  assert.equal(await (await queue.get(longId)).result(), "payload");
});

besideLatest("agrees with RELEASE on which jobs are cancelled", async (old, queue) => {
  const jobs = [
    await old.add("echo", null, { id: "a" }),
    await queue.add("echo", null, { id: "b" }),
  ];
  await (await queue.get("a")).cancel();
  await (await old.get("b")).cancel();
  for (const side of [old, queue, old]) {
    assert.deepEqual(await side.counts(), counts({ cancelled: 2 }));
    assert.equal((await side.list({ state: "cancelled" })).length, 2);
  }
  for (const job of jobs) await assert.rejects(job.result(), { name: "AbortError" });
  assert.equal(await queue.retryAll(), 0);
});

besideLatest(
  "runs no job that RELEASE cancelled and BullMQ retried",
  async (old, queue, options) => {
    const job = await old.add("note", "cancelled");
    await job.cancel();
    const ran = [];
    await queue.work({ note: (label) => ran.push(label) });
    await using plain = plainQueue(options);
    await plain.retryJobs();
    await until(async () => await plain.getFailedCount() === 1);
    assert.deepEqual([ran, (await job.status()).state], [[], "cancelled"]);
  },
);
