// Producers and relays are killed at random, transactions roll back, and the queue's server
// restarts. The jobs that run must be exactly the committed rows, each of them once.

import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { sleep } from "../../async/sleep.ts";
import { waitUntil } from "../../async/wait_until.ts";
import { seededRandom } from "../../random/seeded_random.ts";
import { bullmqBackend } from "../../workqueue/bullmq.ts";
import { JobQueue } from "../../workqueue/job_queue.ts";
import { sqliteBackend } from "../../workqueue/sqlite.ts";
import { startScript } from "../support/child.ts";
import { skip as skipPostgres, startPostgres } from "../support/postgres.ts";
import { skip as skipRedis, startRedis } from "../support/redis.ts";
import { openRaw, sqliteTest } from "../support/sqlite.ts";
import { tempDir } from "../support/temp_dir.ts";

const SEED = process.env.PROPERTY_SEED ?? "1";

/** Where a program kills itself. Each round has one; "outside" is a kill at a random moment. */
const DEATHS = ["before commit", "before add", "after add", "outside"];

const ON_POSTGRES = (url) => `
  import pg from ${JSON.stringify(import.meta.resolve("pg"))};
  import { postgresOutbox } from "@/workqueue/postgres_outbox.ts";
  const pool = new pg.Pool({ connectionString: ${JSON.stringify(url)} });
  const client = await pool.connect();
  const open = (queue) => postgresOutbox(queue, { pool });
  const sql = (text) => client.query(text);
  const BEGIN = "BEGIN";`;

const ON_SQLITE = (path) => `
  import { DatabaseSync } from "node:sqlite";
  import { sqliteOutbox } from "@/workqueue/sqlite_outbox.ts";
  const path = ${JSON.stringify(path)};
  const client = new DatabaseSync(path);
  client.exec("PRAGMA busy_timeout = 60000");
  const open = (queue) => sqliteOutbox(queue, { path });
  const sql = (text) => client.exec(text);
  const BEGIN = "BEGIN IMMEDIATE";`;

/** A program that saves orders and relays their jobs. Without a round, it only relays. */
function program({ database, backend }) {
  return `${database}
    import process from "node:process";
    import { sleep } from "@/async/sleep.ts";
    import { seededRandom } from "@/random/seeded_random.ts";
    import { ${backend.factory} } from "@/workqueue/${backend.file}";
    import { JobQueue } from "@/workqueue/job_queue.ts";

    const [round, death] = process.argv.slice(2);
    const random = seededRandom(${JSON.stringify(SEED)} + round);
    const reach = (point, chance) => {
      if (point === death && random() < chance) process.kill(process.pid, "SIGKILL");
    };
    const connection = ${backend.factory}(${JSON.stringify(backend.options)}).connect();
    const addMany = connection.addMany.bind(connection);
    connection.addMany = async (...args) => {
      reach("before add", 0.5);
      const jobs = await addMany(...args);
      reach("after add", 0.5);
      return jobs;
    };
    const outbox = await open(new JobQueue({ backend: { connect: () => connection } }));
    console.log("ready");
    for (let i = 0; round; i++, await sleep(20)) {
      const order = round + "-" + i;
      await sql(BEGIN);
      await sql("INSERT INTO orders VALUES ('" + order + "')");
      await outbox.add(client, "confirm", order);
      reach("before commit", 0.1);
      await sql(random() < 0.3 ? "ROLLBACK" : "COMMIT");
    }`;
}

async function survivesKills(setup) {
  const { query, server, createBackend } = setup;
  await query("CREATE TABLE orders (id text)");
  const random = seededRandom(SEED);
  const live = async (round, death) => {
    await using child = startScript(program(setup), {
      args: [`${round}`, death],
      timeout: 100_000,
    });
    await child.printed(/ready/);
    if (death === "outside") await sleep(200 + 400 * random());
    else assert.equal((await child.done).stderr, "");
  };
  await Promise.all([live(0, DEATHS[0]), live(1, DEATHS[1])]);
  await live(2, DEATHS[2]);
  await server?.kill();
  await live(3, DEATHS[3]);
  await server?.restart();
  await Promise.all([live(4, DEATHS[2]), live(5, DEATHS[3])]);

  const ran = [];
  await using queue = new JobQueue({ backend: createBackend(setup.backend.options) });
  await queue.work({ confirm: (order) => void ran.push(order) }, { concurrency: 8 });
  await using _relay = startScript(program(setup), { timeout: 100_000 });
  const patience = { timeout: 100_000 };
  await waitUntil(async () => (await query("SELECT seq FROM job_outbox")).length === 0, patience);
  await waitUntil(async () => {
    const { waiting, running } = await queue.counts();
    return waiting + running === 0;
  }, patience);
  const committed = (await query("SELECT id FROM orders")).map(({ id }) => id);
  assert.ok(committed.length > 0);
  assert.deepEqual(ran.sort(), committed.sort(), `seed ${SEED}`);
}

async function onServers(server) {
  await using data = await startPostgres();
  await survivesKills({
    server,
    query: data.query,
    database: ON_POSTGRES(data.url),
    createBackend: bullmqBackend,
    backend: {
      file: "bullmq.ts",
      factory: "bullmqBackend",
      options: { url: server.url, name: "q" },
    },
  });
}

test("an outbox on PostgreSQL survives kills, with a Redis queue", {
  skip: skipPostgres || skipRedis,
}, async () => {
  await using redis = await startRedis({ persist: true });
  await onServers(redis);
});

test("an outbox on PostgreSQL survives kills, with a PostgreSQL queue", {
  skip: skipPostgres,
}, async () => {
  await using postgres = await startPostgres();
  await onServers(postgres);
});

sqliteTest("an outbox on SQLite survives kills, with a SQLite queue", async () => {
  using dir = tempDir();
  using data = openRaw(dir.at("shop.db"));
  await survivesKills({
    query: (text) => data.prepare(text).all(),
    database: ON_SQLITE(dir.at("shop.db")),
    createBackend: sqliteBackend,
    backend: { file: "sqlite.ts", factory: "sqliteBackend", options: { path: dir.at("jobs.db") } },
  });
});
