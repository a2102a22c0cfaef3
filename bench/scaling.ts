// Jobs per second on Redis: JobQueue beside plain BullMQ, with one and with two worker processes.
//
//   npm run bench:scaling -- [--jobs 20000] [--rounds 9]
//   deno run -A bench/scaling.ts
//
// Both sides do the same work with the same BullMQ options. The clock runs from the first job added
// to the last result received, so it covers the producer, the workers and the delivery of results.

import { Queue, QueueEvents, Worker } from "bullmq";
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpus } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { mapConcurrent } from "../async/map_concurrent.ts";
import { startCommand } from "../tests/support/child.ts";
import { startRedis } from "../tests/support/redis.ts";
import { commandFor, RUNTIME } from "../tools/runtime.ts";
import type { JobQueue } from "../workqueue/job_queue.ts";
import { BUILT, ours } from "./built.ts";
import { median } from "./job.ts";

const { bullmqBackend }: typeof import("../workqueue/bullmq.ts") = await import(
  new URL("workqueue/bullmq.js", BUILT).href
);

interface Order {
  id: number;
  customer: string;
  lines: { sku: string; quantity: number; cents: number }[];
}

interface Producer {
  /** Adds a job, and waits for its result. */
  run(order: Order): Promise<number>;
  close(): Promise<unknown>;
}

interface Side {
  produce(url: string): Producer;
  /** Starts a worker, and gives the function that stops it. */
  work(url: string): Promise<() => Promise<void>>;
}

const NAME = "orders";
const WORKER_CONCURRENCY = 50;
const JOBS_IN_FLIGHT = 500;

function makeOrder(id: number): Order {
  const lines = [1, 2, 3].map((n) => ({
    sku: `sku-${id % 97}-${n}`,
    quantity: n,
    cents: id % 999,
  }));
  return { id, customer: `customer-${id}@example.com`, lines };
}

function total(order: Order): number {
  return order.lines.reduce((sum, line) => sum + line.quantity * line.cents, 0);
}

function createJobQueue(
  url: string,
): JobQueue<{ total: { payload: Order; result: number } }> {
  return new ours.JobQueue({ backend: bullmqBackend({ name: NAME, url }) });
}

const SIDES: Record<"ours" | "plain", Side> = {
  ours: {
    produce(url) {
      const queue = createJobQueue(url);
      return {
        run: async (order) => await (await queue.add("total", order)).result(),
        close: () => queue.close(),
      };
    },
    async work(url) {
      const queue = createJobQueue(url);
      await queue.work({ total }, { concurrency: WORKER_CONCURRENCY });
      return () => queue.close();
    },
  },
  plain: {
    produce(url) {
      const queue = new Queue(NAME, { connection: { url } }).setMaxListeners(0);
      const events = new QueueEvents(NAME, {
        connection: { url },
        lastEventId: "0",
      });
      return {
        async run(order) {
          const options = { jobId: crypto.randomUUID(), priority: 999_996 };
          return await (await queue.add("total", order, options))
            .waitUntilFinished(events);
        },
        close: () => Promise.all([queue.close(), events.close()]),
      };
    },
    async work(url) {
      const keep = { age: 3600, count: 100_000 };
      const worker = new Worker(
        NAME,
        (job) => Promise.resolve(total(job.data)),
        {
          connection: { url },
          concurrency: WORKER_CONCURRENCY,
          maxStalledCount: 10,
          removeOnComplete: keep,
          removeOnFail: keep,
        },
      );
      await worker.waitUntilReady();
      return () => worker.close();
    },
  },
};

type SideName = keyof typeof SIDES;

async function runWorker(side: Side, url: string): Promise<void> {
  const stop = await side.work(url);
  console.log("ready");
  await once(process.stdin.resume(), "end");
  await stop();
}

async function runProducer(
  side: Side,
  url: string,
  jobs: number,
): Promise<void> {
  const producer = side.produce(url);
  const runAll = (orders: Order[]): Promise<number[]> =>
    mapConcurrent(orders, (order) => producer.run(order), {
      concurrency: JOBS_IN_FLIGHT,
    });
  const orders = Array.from({ length: jobs }, (_, id) => makeOrder(id));
  // Connecting and compiling stay off the clock.
  await runAll(orders.slice(0, Math.ceil(jobs / 10)));
  const start = performance.now();
  const results = await runAll(orders);
  const seconds = (performance.now() - start) / 1000;
  await producer.close();
  assert.deepEqual(results, orders.map(total));
  console.log(jobs / seconds);
}

/** One run, on a fresh server and in fresh processes. */
async function measure(
  side: SideName,
  workerCount: number,
  jobs: number,
): Promise<number> {
  await using redis = await startRedis();
  const start = (role: string) =>
    startCommand(commandFor(fileURLToPath(import.meta.url)), {
      args: [
        "--role",
        role,
        "--side",
        side,
        "--url",
        redis.url,
        "--jobs",
        `${jobs}`,
      ],
      timeout: 600_000,
    });
  const workers = Array.from({ length: workerCount }, () => start("worker"));
  try {
    await Promise.all(workers.map((worker) => worker.printed(/ready/)));
    const { status, stdout, stderr } = await start("producer").done;
    assert.equal(status, 0, stderr);
    return Number(stdout);
  } finally {
    for (const worker of workers) worker.process.stdin.end();
    await Promise.all(workers.map((worker) => worker.done));
  }
}

async function compare(jobs: number, rounds: number): Promise<void> {
  console.log(
    `${RUNTIME} ${process.versions[RUNTIME]}, ${cpus().length} × ${cpus()[0]?.model}`,
  );
  console.log(`Jobs per second: medians of ${rounds} runs of ${jobs} jobs\n`);
  console.log(
    "| workers | JobQueue | plain BullMQ | ratio |\n| --- | --- | --- | --- |",
  );
  for (const workerCount of [1, 2]) {
    const rates: Record<SideName, number[]> = { ours: [], plain: [] };
    for (let round = 0; round < rounds; round++) {
      const order: SideName[] = round % 2 ? ["ours", "plain"] : ["plain", "ours"];
      for (const side of order) {
        rates[side].push(await measure(side, workerCount, jobs));
      }
    }
    const [ours, plain] = [median(rates.ours), median(rates.plain)];
    const cells = [
      workerCount,
      Math.round(ours),
      Math.round(plain),
      (ours / plain).toFixed(2),
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}

const { values } = parseArgs({
  options: {
    jobs: { type: "string", default: "20000" },
    rounds: { type: "string", default: "9" },
    // The rest is how this file starts its own child processes.
    role: { type: "string" },
    side: { type: "string" },
    url: { type: "string" },
  },
});
const side = SIDES[values.side as SideName];
if (values.role === "worker") await runWorker(side, values.url!);
else if (values.role === "producer") {
  await runProducer(side, values.url!, Number(values.jobs));
} else await compare(Number(values.jobs), Number(values.rounds));
