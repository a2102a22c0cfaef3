// Release 1.0 beside this one, as during a deploy.

import assert from "node:assert/strict";
import { test } from "node:test";
import { createQueue, sharedServer } from "../tests/jobs/bullmq.ts";
import { aborted, counts, echo, gate, reaches, resultOf, until } from "../tests/jobs/harness.ts";
import { skip as skipRedis, startRedis } from "../tests/support/redis.ts";
import { releasedFile, skipWithoutRelease } from "../tests/support/released.ts";

const skip = skipRedis || skipWithoutRelease;
const server = sharedServer(startRedis);
const fail = () => Promise.reject(Object.assign(new TypeError("no"), { code: "E_NO" }));

function beside(title, run) {
  test(`bullmqBackend() ${title}`, { skip }, async () => {
    const { JobQueue } = await import(releasedFile("workqueue/job_queue.ts"));
    const { bullmqBackend } = await import(releasedFile("workqueue/bullmq.ts"));
    const { url } = await server();
    const options = { name: crypto.randomUUID(), url, timeout: 60_000 };
    await using old = new JobQueue({ backend: bullmqBackend({ ...options, stallTimeout: 2000 }) });
    await using queue = createQueue(options);
    await run(old, queue);
  });
}

beside("finds, runs and cancels the jobs that release 1.0 stored", async (old, queue) => {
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

beside("has its jobs and schedules run by a worker of release 1.0", async (old, queue) => {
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

beside("cancels a job that a worker of release 1.0 runs", async (old, queue) => {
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

beside("shares 300 jobs with release 1.0, and each runs once", async (old, queue) => {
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
