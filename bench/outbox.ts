// An outbox's relay: the time from a commit to its job, its rate beside addMany, and its idle CPU.
//
//   npm run bench:outbox -- [--jobs 20000] [--rounds 3] [--commits 20] [--idle 5000]
//
// It needs node:sqlite, redis-server and PostgreSQL, and exits with 1 if a limit is missed. The
// relay's rate counts until its table is empty. Idle CPU is that of this process, not the server's.

import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import pg from "pg";
import { startPostgres } from "../tests/support/postgres.ts";
import { startRedis } from "../tests/support/redis.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import type { JobBackend } from "../workqueue/job_backend.ts";
import type { JobQueue } from "../workqueue/job_queue.ts";
import type { SqliteDriver } from "../workqueue/sqlite_outbox.ts";
import { builtEntry, ours } from "./built.ts";
import { median } from "./job.ts";
import { elapsed } from "./limits.ts";

const { bullmqBackend } = await builtEntry<typeof import("../workqueue/bullmq.ts")>(
  "workqueue/bullmq",
);
const { sqliteBackend } = await builtEntry<typeof import("../workqueue/sqlite.ts")>(
  "workqueue/sqlite",
);
const { postgresOutbox } = await builtEntry<typeof import("../workqueue/postgres_outbox.ts")>(
  "workqueue/postgres-outbox",
);
const { sqliteOutbox } = await builtEntry<typeof import("../workqueue/sqlite_outbox.ts")>(
  "workqueue/sqlite-outbox",
);

const { values } = parseArgs({
  options: {
    jobs: { type: "string", default: "20000" },
    rounds: { type: "string", default: "3" },
    commits: { type: "string", default: "20" },
    idle: { type: "string", default: "5000" },
  },
});

const MAILS = Array.from(
  { length: Number(values.jobs) },
  (_, id) => ({ id, to: `user${id}@example.com` }),
);

/** A user's database. */
interface Database {
  open(
    queue: JobQueue,
    relay: boolean,
  ): Promise<AsyncDisposable & { add(payload: unknown): string | Promise<string> }>;
  rows(text: string): unknown[] | Promise<unknown[]>;
}

/** The jobs a second of `addMany` and of a relay, each into an empty queue. */
async function rates(database: Database, backend: () => JobBackend): Promise<[number, number]> {
  await using direct = new ours.JobQueue({ backend: backend() });
  await using relayed = new ours.JobQueue({ backend: backend() });
  for (const queue of [direct, relayed]) await queue.add("connect");
  const adding = await elapsed(() =>
    direct.addMany(MAILS.map((payload) => ({ name: "send", payload })))
  );

  await using writer = await database.open(relayed, false);
  await database.rows("BEGIN");
  for (const mail of MAILS) await writer.add(mail);
  await database.rows("COMMIT");
  const relaying = await elapsed(async () => {
    await using _relay = await database.open(relayed, true);
    while (
      (await database.rows("SELECT seq FROM job_outbox ORDER BY seq DESC LIMIT 1")).length > 0
    ) await sleep(5);
  });
  if ((await relayed.counts()).waiting !== MAILS.length + 1) throw new Error("Jobs are missing");
  return [MAILS.length / adding * 1000, MAILS.length / relaying * 1000];
}

/** The longest time from a commit to its job, in milliseconds, and the idle share of a core. */
async function latencyAndIdle(database: Database, backend: JobBackend): Promise<[number, number]> {
  await using queue = new ours.JobQueue({ backend });
  await queue.add("connect");
  await using outbox = await database.open(queue, true);
  let longest = 0;
  for (let commit = 0; commit < Number(values.commits); commit++) {
    await sleep(Math.random() * 150);
    const id = await outbox.add(commit);
    const wait = await elapsed(() => ours.waitUntil(() => queue.get(id), { interval: 2 }));
    longest = Math.max(longest, wait);
  }
  // The garbage of the runs before is collected in this pause.
  await sleep(Number(values.idle) / 2);
  const before = process.cpuUsage();
  const idle = await elapsed(() => sleep(Number(values.idle)));
  const { user, system } = process.cpuUsage(before);
  return [longest, (user + system) / 1000 / idle];
}

async function report(
  label: string,
  database: Database,
  backendNamed: (name: string) => JobBackend,
): Promise<void> {
  const backend = (): JobBackend => backendNamed(crypto.randomUUID());
  const [latency, idle] = await latencyAndIdle(database, backend());
  const rounds = [];
  for (let round = 0; round < Number(values.rounds); round++) {
    rounds.push(await rates(database, backend));
  }
  const [adding, relaying] = [
    median(rounds.map(([rate]) => rate)),
    median(rounds.map(([, rate]) => rate)),
  ];
  const holds = latency <= 250 && relaying >= adding / 2 && idle < 0.01;
  if (!holds) process.exitCode = 1;
  const cells = [
    latency.toFixed(0),
    relaying.toFixed(0),
    adding.toFixed(0),
    (idle * 100).toFixed(2),
  ];
  console.log(`| ${label} | ${cells.join(" | ")} | ${holds ? "met" : "MISSED"} |`);
}

async function onSqlite(): Promise<void> {
  using dir = tempDir();
  const path = dir.at("shop.db");
  const { DatabaseSync } = process.getBuiltinModule("node:sqlite") as {
    DatabaseSync: SqliteDriver;
  };
  const client = new DatabaseSync(path);
  client.prepare("PRAGMA journal_mode = WAL").all();
  await report("SQLite, SQLite", {
    rows: (text) => client.prepare(text).all(),
    async open(queue, relay) {
      const outbox = await sqliteOutbox(queue, { path, relay });
      return { ...outbox, add: (payload) => outbox.add(client, "send", payload) };
    },
  }, (name) => sqliteBackend({ path: dir.at(`${name}.db`) }));
  client.close();
}

async function onPostgres(): Promise<void> {
  await using postgres = await startPostgres();
  await using redis = await startRedis();
  const pool = new pg.Pool({ connectionString: postgres.url });
  const client = await pool.connect();
  const database: Database = {
    rows: async (text) => (await client.query(text)).rows,
    async open(queue, relay) {
      const outbox = await postgresOutbox(queue, { pool, relay });
      return { ...outbox, add: (payload) => outbox.add(client, "send", payload) };
    },
  };
  for (const [label, { url }] of [["Redis", redis], ["PostgreSQL", postgres]] as const) {
    await report(
      `PostgreSQL, ${label}`,
      database,
      (name) => bullmqBackend({ url, name, timeout: 120_000 }),
    );
  }
  client.release();
  await pool.end();
}

console.log(
  "| data, queue | longest commit to job (ms) | relay (jobs/s) | addMany (jobs/s) | idle CPU (%) | limits |",
);
console.log("| --- | --- | --- | --- | --- | --- |");
await onSqlite();
await onPostgres();
