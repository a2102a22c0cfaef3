/**
 * A transactional outbox on PostgreSQL: adds a job inside your own transaction, for a `JobQueue` on
 * any backend. It uses the client library that you give it, and imports none.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { withoutLogin } from "../internal/without_login.ts";
import { FORMAT } from "./_outbox/format.ts";
import { ADD, OPEN, startOutbox, toSettings } from "./_outbox/outbox.ts";
import { openPostgresTable } from "./_outbox/postgres_table.ts";
import type { Outbox, OutboxOptions, PostgresClient } from "./_outbox/types.ts";
import type { JobAddOptions, JobDefinition, JobQueue } from "./job_queue.ts";

export type { Outbox, OutboxOptions, PostgresClient } from "./_outbox/types.ts";

/** Options for {@linkcode postgresOutbox}. */
export interface PostgresOutboxOptions extends OutboxOptions {
  /**
   * A pool, such as `pg.Pool`, for the relay's statements. It must not be a client on which you run
   * transactions, because the relay would then see rows that are not committed.
   */
  pool: PostgresClient;
}

/** The outbox that {@linkcode postgresOutbox} gives. */
export type PostgresOutbox<Jobs extends Record<keyof Jobs, JobDefinition>> = Outbox<
  Jobs,
  PostgresClient,
  Promise<string>
>;

/**
 * Opens an outbox, which adds jobs to a queue inside your own PostgreSQL transactions.
 *
 * `add` writes a row to a table in your database. A relay moves committed rows to the queue. So the
 * job exists if, and only if, the transaction commits. The relay keeps its process alive until `close`.
 *
 * @example
 * ```ts
 * import type { JobQueue } from "@haversack/util/workqueue";
 * import { postgresOutbox } from "@haversack/util/workqueue/postgres-outbox";
 * import type pg from "pg";
 *
 * export async function openShop(queue: JobQueue, pool: pg.Pool) {
 *   const outbox = await postgresOutbox(queue, { pool });
 *   // Call this between BEGIN and COMMIT.
 *   async function saveOrder(client: pg.PoolClient, order: number) {
 *     await client.query("INSERT INTO orders (id) VALUES ($1)", [order]);
 *     await outbox.add(client, "confirm", { order }, { attempts: 5 });
 *   }
 *   return { saveOrder, close: outbox.close };
 * }
 * ```
 *
 * @param queue The queue that gets the jobs.
 * @param options The pool, the table's name, and whether to run a relay.
 * @returns The outbox, once its table exists.
 * @throws {TypeError} If `queue` is not a `JobQueue`, or `pool` has no `query` method.
 * @throws {RangeError} If `table` is not an identifier.
 * @throws {Error} If the table has other columns, or the queue's backend does not support job ids.
 */
export async function postgresOutbox<Jobs extends Record<keyof Jobs, JobDefinition>>(
  queue: JobQueue<Jobs>,
  options: PostgresOutboxOptions,
): Promise<PostgresOutbox<Jobs>> {
  const settings = toSettings(queue, options, true);
  checkClient(OPEN, "pool", options.pool);
  const { prepare, close } = startOutbox(await openPostgresTable(options.pool, settings), settings);
  const insert = `INSERT INTO ${settings.quoted} (format, job) VALUES (${FORMAT}, $1)`;
  return {
    async add(client, name, ...rest) {
      checkClient(ADD, "client", client);
      const { id, job } = prepare(name, ...rest as [unknown, JobAddOptions?]);
      await client.query(insert, [job]);
      return id;
    },
    close,
    [Symbol.asyncDispose]: () => close(),
  };
}

function checkClient(action: string, name: string, client: PostgresClient): void {
  if (typeof client?.query !== "function") {
    refuse(action, name, 'an object with a "query" method', withoutLogin(client));
  }
}
