// Jobs per second on Redis and PostgreSQL: JobQueue beside plain BullMQ, with one and with two worker
// processes. It exits with 1 where JobQueue is under its floor.
//
//   npm run bench:scaling -- [--jobs 10000] [--rounds 5] [--server redis|postgres]
//   deno run -A bench/scaling.ts
//
// Both sides do the same work. The clock runs from the first job added to the last result received,
// so it covers the producer, the workers and the delivery of results.

import * as bullmq from "bullmq";
import assert from "node:assert/strict";
import { type EventEmitter, once } from "node:events";
import { cpus } from "node:os";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { mapConcurrent } from "../async/map_concurrent.ts";
import { sleep } from "../async/sleep.ts";
import { startCommand } from "../tests/support/child.ts";
import { startPostgres } from "../tests/support/postgres.ts";
import { startRedis } from "../tests/support/redis.ts";
import { commandFor, RUNTIME } from "../tools/runtime.ts";
import type { JobQueue } from "../workqueue/job_queue.ts";
import { builtEntry, ours } from "./built.ts";
import { median } from "./job.ts";

const { bullmqBackend } = await builtEntry<
  typeof import("../workqueue/bullmq.ts")
>(
  "workqueue/bullmq",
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
const FLOOR = 0.9;

/** How long plain BullMQ waits for a job's event on PostgreSQL, before it looks the job up again. */
const EVENT_PATIENCE = 100;

const SERVERS = { redis: startRedis, postgres: startPostgres };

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
      const { Queue, QueueEvents, connection, isRedis } = plainBullmq(url);
      const queue = new Queue(NAME, { connection }).setMaxListeners(0);
      const blockingTimeout = isRedis ? 10_000 : EVENT_PATIENCE;
      const events = new QueueEvents(NAME, {
        connection,
        lastEventId: "0",
        blockingTimeout,
      });
      const late = isRedis ? undefined : watchForLostEvents(queue, events);
      return {
        async run(order) {
          const options = { jobId: crypto.randomUUID(), priority: 999_996 };
          return await (await queue.add("total", order, options))
            .waitUntilFinished(events);
        },
        async close() {
          await late?.();
          await Promise.all([queue.close(), events.close()]);
        },
      };
    },
    async work(url) {
      const { Worker, connection, isRedis } = plainBullmq(url);
      // On PostgreSQL, a count would make BullMQ read every kept job as each one finishes.
      const keep = isRedis ? { age: 3600, count: 100_000 } : { age: 3600 };
      const worker = new Worker(
        NAME,
        (job) => Promise.resolve(total(job.data)),
        {
          connection,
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

function plainBullmq(url: string) {
  const isRedis = url.startsWith("redis");
  const classes = isRedis ? bullmq : bullmq.withBackend(bullmq.createPostgresBackend);
  const connection = isRedis ? { url } : { connectionString: url, migrate: true };
  return {
    ...classes as typeof bullmq,
    connection: connection as { url: string },
    isRedis,
  };
}

/**
 * On PostgreSQL, `QueueEvents` passes over an event that is committed after a later one, and
 * `waitUntilFinished` then never ends. This finds such jobs with one query, and gives a way to stop.
 */
function watchForLostEvents(
  queue: bullmq.Queue,
  events: bullmq.QueueEvents,
): () => Promise<void> {
  const { pool } = (queue.getBackend() as unknown as bullmq.PostgresQueueBackend).connection;
  let isStopped = false;
  const watching = (async () => {
    await queue.waitUntilReady();
    while (!isStopped) {
      await sleep(EVENT_PATIENCE);
      const ids = events.eventNames().flatMap((name) =>
        /^completed:(.*)/.exec(String(name))?.[1] ?? []
      );
      const { rows } = await pool.query(
        "SELECT id, return_value FROM job WHERE queue = $1 AND id = ANY ($2) AND state = 'completed'",
        [NAME, ids],
      );
      for (const { id, return_value } of rows) {
        (events as EventEmitter).emit(`completed:${id}`, {
          returnvalue: return_value,
        });
      }
    }
  })();
  return () => (isStopped = true, watching);
}

type SideName = keyof typeof SIDES;
type ServerName = keyof typeof SERVERS;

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
  kind: ServerName,
  side: SideName,
  workerCount: number,
  jobs: number,
): Promise<number> {
  await using server = await SERVERS[kind]();
  const start = (role: string) =>
    startCommand(commandFor(fileURLToPath(import.meta.url)), {
      args: [
        "--role",
        role,
        "--side",
        side,
        "--url",
        server.url,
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

async function compare(
  kinds: ServerName[],
  jobs: number,
  rounds: number,
): Promise<void> {
  console.log(
    `${RUNTIME} ${process.versions[RUNTIME]}, ${cpus().length} × ${cpus()[0]?.model}`,
  );
  console.log(`Jobs per second: medians of ${rounds} runs of ${jobs} jobs\n`);
  console.log(
    "| server | workers | JobQueue | plain BullMQ | ratio |\n| --- | --- | --- | --- | --- |",
  );
  for (
    const [kind, workerCount] of kinds.flatMap((kind) => [[kind, 1], [kind, 2]] as const)
  ) {
    const rates: Record<SideName, number[]> = { ours: [], plain: [] };
    for (let round = 0; round < rounds; round++) {
      const order: SideName[] = round % 2 ? ["ours", "plain"] : ["plain", "ours"];
      for (const side of order) {
        rates[side].push(await measure(kind, side, workerCount, jobs));
      }
    }
    const [ours, plain] = [median(rates.ours), median(rates.plain)];
    if (ours / plain < FLOOR) process.exitCode = 1;
    const cells = [
      kind,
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
    jobs: { type: "string", default: "10000" },
    rounds: { type: "string", default: "5" },
    server: { type: "string" },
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
} else {
  const kinds = (Object.keys(SERVERS) as ServerName[]).filter((kind) =>
    kind === (values.server ?? kind)
  );
  assert.ok(
    kinds.length > 0,
    `--server must be redis or postgres, got ${values.server}`,
  );
  await compare(kinds, Number(values.jobs), Number(values.rounds));
}
