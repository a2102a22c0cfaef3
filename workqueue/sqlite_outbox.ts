/**
 * A transactional outbox on SQLite: adds a job inside your own transaction, for a `JobQueue` on any
 * backend. It works with `node:sqlite` and with better-sqlite3.
 *
 * @module
 */

import { toError } from "../errors/to_error.ts";
import { checkFunction, refuse } from "../internal/check.ts";
import { hostModule } from "../internal/host_module.ts";
import { toSqlitePath } from "../internal/system/sqlite.ts";
import { FORMAT } from "./_outbox/format.ts";
import { ADD, OPEN, startOutbox, toSettings } from "./_outbox/outbox.ts";
import { openSqliteTable } from "./_outbox/sqlite_table.ts";
import type { Outbox, OutboxOptions, SqliteDatabase, SqliteDriver } from "./_outbox/types.ts";
import type { JobAddOptions, JobDefinition, JobQueue } from "./job_queue.ts";

export type { Outbox, OutboxOptions, SqliteDatabase, SqliteDriver } from "./_outbox/types.ts";

/** Options for {@linkcode sqliteOutbox}. */
export interface SqliteOutboxOptions extends OutboxOptions {
  /** The file of your own database. The queue's jobs belong in another file. */
  path: string | URL;
  /**
   * The class with which your program opens that file. The relay must use the same one, because two
   * copies of SQLite in one process do not see each other's locks, and can corrupt a file.
   *
   * @default {better-sqlite3 if the program has loaded it, and otherwise node:sqlite}
   */
  driver?: SqliteDriver | undefined;
}

/** The outbox that {@linkcode sqliteOutbox} gives. */
export type SqliteOutbox<Jobs extends Record<keyof Jobs, JobDefinition>> = Outbox<
  Jobs,
  SqliteDatabase,
  string
>;

/**
 * Opens an outbox, which adds jobs to a queue inside your own SQLite transactions.
 *
 * `add` is synchronous, and writes a row to a table in your database. A relay moves committed rows
 * to the queue. So the job exists if, and only if, the transaction commits. The relay keeps its
 * process alive until `close`.
 *
 * Requires `allow-read` and `allow-write` for the file's folder.
 *
 * @example
 * ```ts
 * import { waitUntil } from "@haversack/util/async";
 * import { JobQueue } from "@haversack/util/workqueue";
 * import { sqliteOutbox } from "@haversack/util/workqueue/sqlite-outbox";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 * // @ts-ignore: the types of Node 20 lack this module
 * import { DatabaseSync } from "node:sqlite";
 *
 * const folder = mkdtempSync(join(tmpdir(), "shop-"));
 * const path = join(folder, "shop.db");
 * const database = new DatabaseSync(path);
 * await using queue = new JobQueue();
 * const outbox = await sqliteOutbox(queue, { path });
 *
 * database.exec("BEGIN IMMEDIATE");
 * const id = outbox.add(database, "confirm", { order: 7 });
 * database.exec("COMMIT");
 *
 * await waitUntil(() => queue.get(id));
 * assert.deepEqual((await queue.inspect(id))?.payload, { order: 7 });
 * await outbox.close();
 * database.close();
 * rmSync(folder, { recursive: true });
 * ```
 *
 * @param queue The queue that gets the jobs.
 * @param options The file, the table's name, and whether to run a relay.
 * @returns The outbox, once its table exists.
 * @throws {TypeError} If `queue` is not a `JobQueue`.
 * @throws {RangeError} If `table` is not an identifier, or `path` is not the path of a file.
 * @throws {Error} If there is no driver, the table has other columns, or the queue's backend does
 * not support job ids.
 */
export async function sqliteOutbox<Jobs extends Record<keyof Jobs, JobDefinition>>(
  queue: JobQueue<Jobs>,
  options: SqliteOutboxOptions,
): Promise<SqliteOutbox<Jobs>> {
  const settings = toSettings(queue, options, false);
  const path = toSqlitePath(OPEN, options.path);
  const { driver = findDriver(path) } = options;
  checkFunction(OPEN, "driver", driver);
  const table = await openSqliteTable(connect(driver, path), settings);
  const { prepare, close } = startOutbox(table, settings);
  const insert = `INSERT INTO ${settings.quoted} (format, job, added_at) VALUES (${FORMAT}, ?, ?)`;
  return {
    add(database, name, ...rest) {
      if (!(database instanceof driver)) {
        refuse(
          ADD,
          "database",
          `an instance of ${driver.name} (see the "driver" option)`,
          database,
        );
      }
      // No relay would ever see a row in another file.
      if (!table.isIn(database)) {
        throw new RangeError(`Cannot ${ADD}: the database's file is not the outbox's, "${path}"`);
      }
      const { id, job } = prepare(name, ...rest as [unknown, JobAddOptions?]);
      database.prepare(insert).run(job, Date.now());
      return id;
    },
    close,
    [Symbol.asyncDispose]: () => close(),
  };
}

function connect(driver: SqliteDriver, path: string): SqliteDatabase {
  try {
    return new driver(path);
  } catch (cause) {
    throw new Error(`Cannot ${OPEN} in "${path}": ${toError(cause).message}`, { cause });
  }
}

/** The part of `node:module` that tells which CommonJS modules are loaded. */
interface Modules {
  createRequire(path: string): { cache: Record<string, { exports: SqliteDriver }> };
}

const BETTER_SQLITE3 = /better-sqlite3[\\/]lib[\\/]index\.js$/;

/** Finds the library that the program uses, and loads no package. */
function findDriver(path: string): SqliteDriver {
  const cache = hostModule<Modules>("module")?.createRequire?.(path).cache ?? {};
  const loaded = Object.keys(cache).find((file) => BETTER_SQLITE3.test(file));
  if (loaded) return cache[loaded]!.exports;
  const sqlite = hostModule<{ DatabaseSync: SqliteDriver }>("node:sqlite");
  if (sqlite?.DatabaseSync) return sqlite.DatabaseSync;
  throw new Error(
    `Cannot ${OPEN}: this runtime has no "node:sqlite", which comes with Node 22.13 or later; ` +
      'give better-sqlite3 as the "driver"',
  );
}
