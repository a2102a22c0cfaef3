// What the tests of the BullMQ backend share.

import { createPostgresBackend, Queue } from "bullmq";
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { bullmqBackend, type BullmqBackendOptions } from "../../workqueue/bullmq.ts";
import { JobQueue, type JobQueueOptions } from "../../workqueue/job_queue.ts";
import { steps } from "../../workqueue/steps.ts";
import { skip as skipPostgres, startPostgres } from "../support/postgres.ts";
import { skip as skipRedis, startRedis } from "../support/redis.ts";
import {
  aborted,
  type BackendDescription,
  contractOf,
  counts,
  DAYS_30,
  echo,
  reaches,
  resultOf,
  until,
} from "./harness.ts";

/** Long enough for a loaded machine. */
const TIMEOUT = 60_000;

/** Gives a server that starts on first use, and stops after the last test of the file. */
export function sharedServer<Server extends AsyncDisposable>(
  start: () => Promise<Server>,
): () => Promise<Server> {
  let server: Promise<Server> | undefined;
  after(async () => await (await server)?.[Symbol.asyncDispose]());
  return () => server ??= start();
}

/** A queue of its own for one test. */
export interface ServerQueue {
  name: string;
  url: string;
}

/** Gives a function that registers a test twice: on Redis, and on PostgreSQL. */
export function onBothServers(
  skipAll: false | string = false,
): (title: string, run: (options: ServerQueue) => Promise<void>) => void {
  const servers = [
    ["Redis", skipRedis, sharedServer(startRedis)],
    ["PostgreSQL", skipPostgres, sharedServer(startPostgres)],
  ] as const;
  return (title, run) => {
    for (const [label, skip, server] of servers) {
      test(`bullmqBackend() on ${label} ${title}`, { skip: skip || skipAll }, async () => {
        await run({ name: crypto.randomUUID(), url: (await server()).url });
      });
    }
  };
}

/** Describes a backend that gives each test a queue of its own on one server. */
export function onServer(
  name: string,
  skip: false | string,
  server: () => Promise<{ url: string }>,
): BackendDescription {
  return {
    name,
    test: (title, run) => test(title, { skip }, run),
    async setUp() {
      const options = { name: crypto.randomUUID(), url: (await server()).url, timeout: TIMEOUT };
      return { file: "workqueue/bullmq.ts", factory: "bullmqBackend", options };
    },
  };
}

/** Makes a queue named "test". */
export function createQueue(
  options: Partial<BullmqBackendOptions>,
  queueOptions?: JobQueueOptions,
): JobQueue {
  const backend = bullmqBackend({ name: "test", timeout: TIMEOUT, ...options } as never);
  return new JobQueue({ backend, ...queueOptions });
}

/** The same queue as plain BullMQ sees it. On PostgreSQL, its tables must exist. */
export function plainQueue({ name, url }: ServerQueue): AsyncDisposable {
  const queue = url.startsWith("redis")
    ? new Queue(name, { connection: { url } })
    : new Queue(name, { connection: url }, createPostgresBackend);
  return Object.assign(queue, { [Symbol.asyncDispose]: () => queue.close() });
}

/** Makes each call once on an empty queue, and checks what it gives. */
export async function useEveryCall(queue: JobQueue): Promise<void> {
  let ticks = 0;
  await queue.work({
    echo,
    tick: () => void ticks++,
    async family(_, context) {
      await steps(context).sleep("nap", 1);
      return await steps(context).children("child", [{ name: "echo", payload: 3 }]);
    },
    fail: () => Promise.reject(new Error("no")),
    hold: (_, { progress, signal }) => progress(1).then(() => aborted(signal)).then(() => {}),
  }, { concurrency: 2, rateLimit: { count: 1000, interval: 1000 } });
  const jobs = await queue.addMany([
    { name: "echo", payload: 1, id: "{a}:b" },
    { name: "echo", payload: 2, delay: 5 },
  ]);
  assert.deepEqual(await Promise.all(jobs.map((job) => job.result())), [1, 2]);
  assert.equal(await (await queue.get("{a}:b"))!.result(), 1);

  const failing = await queue.add("fail", null, { attempts: 2, retryDelay: 1, backoff: {} });
  await assert.rejects(failing.result(), { message: "no" });
  assert.equal(await failing.retry(), true);
  await assert.rejects(failing.result(), { message: "no" });
  const held = await queue.add("hold");
  await until(async () => (await held.status()).progress === 1);
  assert.equal(await held.cancel(), true);
  await assert.rejects(held.result(), { name: "AbortError" });
  assert.deepEqual(await queue.counts(), counts({ done: 2, failed: 1, cancelled: 1 }));
  assert.equal((await queue.list()).length, 4);

  await queue.schedule("often", { every: 10 }, "tick");
  await until(() => ticks >= 2);
  for (const name of ["old", "new"]) await queue.schedule("often", { cron: "@yearly" }, name);
  assert.deepEqual((await queue.schedules()).map(({ name }) => name), ["new"]);
  assert.equal(await queue.unschedule("often"), true);

  await queue.pause();
  const first = await queue.add("family", null, { dedupe: "one", delay: DAYS_30 });
  assert.equal((await queue.add("family", null, { dedupe: "one" })).id, first.id);
  assert.equal(await queue.runNow(first.id), true);
  assert.equal((await queue.stats()).paused, true);
  await queue.resume();
  assert.deepEqual(await first.result(), [{ status: "fulfilled", value: 3 }]);
  const [found] = await queue.search({ state: "done", name: "family" });
  assert.deepEqual(found!.steps!.map(({ name }) => name), ["nap", "child"]);
  assert.equal(await queue.remove(first.id), true);
}

/** Registers the tests of what BullMQ leaves to this package, on either server. */
export function testBullmq(backend: BackendDescription): void {
  const contract = contractOf(backend);

  contract("keeps odd names, long keys, and the order of a payload's keys", async (queue) => {
    const names = ["a\0b", "\ud800", '\uFFFD"a"', ""];
    const payload = { zebra: "\0", a: "\udc00", big: 1e308 };
    await queue.work(Object.fromEntries(names.map((name) => [name, echo])));
    for (const name of names) {
      const job = await queue.add(name, payload);
      assert.equal(JSON.stringify(await job.result()), JSON.stringify(payload));
      assert.equal((await queue.get(job.id))!.name, name);
    }
    const key = "é".repeat(3000);
    await queue.schedule(key, { every: DAYS_30 }, "a\0b");
    const [schedule] = await queue.schedules();
    assert.deepEqual([schedule!.key, schedule!.name], [key, "a\0b"]);
    assert.equal(await (await queue.list({ state: "delayed" }))[0]!.cancel(), true);
    assert.equal(await queue.unschedule(key), true);
  });

  contract("does not bring back a cancelled tick when it is scheduled again", async (queue) => {
    await queue.schedule("a", { cron: "@yearly" }, "echo");
    const [tick] = await queue.list();
    await tick!.cancel();
    const skipped = await queue.schedules();
    await queue.unschedule("a");
    await queue.schedule("a", { cron: "@yearly" }, "echo");
    assert.deepEqual(await queue.schedules(), skipped);
    assert.deepEqual(await queue.counts(), counts({ delayed: 1, cancelled: 1 }));
  });

  contract("changes the options of an overdue tick, and of those after it", async (queue) => {
    const cron = "* * * * * *";
    await queue.schedule("a", { cron }, "old", null, { priority: 1 });
    const [tick] = await queue.list();
    await reaches(tick!, "waiting");
    await queue.add("plain");
    await queue.schedule("a", { cron }, "new", null, { priority: 9, attempts: 2 });
    const runs: [string, number][] = [];
    await queue.work({
      plain: (_, { attempt }) => void runs.push(["plain", attempt]),
      new(_, { id, attempt }) {
        runs.push([id, attempt]);
        if (attempt === 1) throw new Error("again");
      },
    });
    await until(() => runs.filter(([, attempt]) => attempt === 2).length >= 2);
    assert.deepEqual(runs[0], [tick!.id, 1]);
  });

  contract("keeps a large count of finished jobs", async (_, site) => {
    const queue = site.create({ keep: { count: 150 } });
    const jobs = await queue.addMany(Array.from({ length: 200 }, () => ({ name: "echo" })));
    await queue.work({ echo }, { concurrency: 10 });
    await Promise.all(jobs.map((job) => job.result()));
    await queue.close();
    assert.deepEqual(await site.create().counts(), counts({ done: 150 }));
  });

  contract("gives every awaited result of a burst, though no job is kept", async (_, site) => {
    const queue = site.create({ keep: { count: 0 } });
    await queue.work({ echo }, { concurrency: 20 });
    const numbers = Array.from({ length: 200 }, (_, n) => n);
    assert.deepEqual(await Promise.all(numbers.map((n) => resultOf(queue, "echo", n))), numbers);
  });

  backend.test!(
    `JobQueue ${backend.name} reports no trouble for a job that ends as it is cancelled`,
    async () => {
      const { options } = await backend.setUp!();
      const reported: Error[] = [];
      await using other = createQueue(options);
      await using queue = createQueue({ ...options, onError: (error) => reported.push(error) });
      await queue.work({ echo, late: async (_, { id }) => await (await other.get(id))!.cancel() });
      await assert.rejects(resultOf(queue, "late"), { name: "AbortError" });
      await resultOf(queue, "echo");
      await queue.counts();
      assert.deepEqual(reported, []);
    },
  );
}
