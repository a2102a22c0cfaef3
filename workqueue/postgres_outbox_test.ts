import assert from "node:assert/strict";
import { after, test } from "node:test";
import pg from "pg";
import { until } from "../tests/jobs/harness.ts";
import { outboxSuite } from "../tests/jobs/outbox.ts";
import { skip, startPostgres } from "../tests/support/postgres.ts";
import { JobQueue } from "./job_queue.ts";
import { postgresOutbox } from "./postgres_outbox.ts";

let starting;
after(async () => await (await starting)?.[Symbol.asyncDispose]());

async function setUp() {
  const { url, query } = await (starting ??= startPostgres());
  await query("DROP SCHEMA public CASCADE; CREATE SCHEMA public");
  const pool = new pg.Pool({ connectionString: url });
  const client = await pool.connect();
  return {
    url,
    pool,
    client,
    open: (queue, options) => postgresOutbox(queue, { pool, ...options }),
    sql: async (text) => (await client.query(text)).rows,
    async [Symbol.asyncDispose]() {
      client.release();
      await pool.end();
    },
  };
}

outboxSuite("postgresOutbox", (name, run) => test(name, { skip }, run), setUp);

test("postgresOutbox relays a row that commits after a later one", { skip }, async () => {
  await using site = await setUp();
  await using queue = new JobQueue();
  await using outbox = await site.open(queue);
  await site.sql("BEGIN");
  const slow = await outbox.add(site.client, "slow");
  const quick = await outbox.add(site.pool, "quick");
  await until(() => queue.get(quick));
  assert.equal(await queue.get(slow), undefined);
  await site.sql("COMMIT");
  await until(() => queue.get(slow));
});

test("postgresOutbox creates its table once, however many start together", { skip }, async () => {
  await using site = await setUp();
  await using queue = new JobQueue();
  for (const table of ["a", "b", "public.Mixed"]) {
    const open = () => site.open(queue, { table, relay: false });
    await Promise.all(Array.from({ length: 8 }, open));
  }
  assert.deepEqual(await site.sql('SELECT seq FROM "Mixed"'), []);
});

test("postgresOutbox needs no right to create a table that exists", { skip }, async () => {
  await using site = await setUp();
  await using queue = new JobQueue();
  await site.open(queue, { relay: false });
  await site.sql(`CREATE ROLE app; GRANT USAGE ON SCHEMA public TO app;
    GRANT SELECT, INSERT, UPDATE, DELETE ON job_outbox TO app; SET ROLE app`);
  await using outbox = await postgresOutbox(queue, { pool: site.client });
  const id = await outbox.add(site.client, "a");
  await until(() => queue.get(id));
});

test("postgresOutbox refuses a URL in place of a pool, and hides its password", async () => {
  await using queue = new JobQueue();
  const pool = "postgres://app:hunter2@127.0.0.1/shop";
  await assert.rejects(postgresOutbox(queue, { pool }), ({ message }) => {
    return /"pool" must be an object with a "query" method/.test(message) &&
      !/hunter2/.test(message);
  });
});
