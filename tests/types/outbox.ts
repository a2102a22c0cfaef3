// An outbox and a dashboard take their types from the queue.

import type pg from "pg";
import { jobDashboard } from "../../workqueue/dashboard.ts";
import type { JobQueue } from "../../workqueue/job_queue.ts";
import { postgresOutbox } from "../../workqueue/postgres_outbox.ts";
import { type SqliteDatabase, sqliteOutbox } from "../../workqueue/sqlite_outbox.ts";

interface Jobs {
  confirm: { payload: { order: number }; result: string };
  ping: { payload: void; result: void };
}

declare const queue: JobQueue<Jobs>;
declare const untyped: JobQueue;
declare const pool: pg.Pool;
declare const database: SqliteDatabase;

const onPostgres = await postgresOutbox(queue, { pool });
onPostgres.add(await pool.connect(), "confirm", { order: 7 }) satisfies Promise<string>;
// @ts-expect-error: there is no such job
onPostgres.add(pool, "refund", { order: 7 });
// @ts-expect-error: the payload is missing
onPostgres.add(pool, "confirm");

const onSqlite = await sqliteOutbox(queue, { path: "shop.db" });
onSqlite.add(database, "ping") satisfies string;
// @ts-expect-error: the order is no number
onSqlite.add(database, "confirm", { order: "7" });

jobDashboard({ queue, untyped }, { authorize: () => true });
// @ts-expect-error: authorize is required
jobDashboard({ queue }, {});
