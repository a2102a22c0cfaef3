/**
 * Keeps a `SharedCache` in a SQLite file, for the processes of one machine. It needs `node:sqlite`,
 * which Deno and Node 22.13 or later have built in.
 *
 * @module
 */

import { sleep } from "../async/sleep.ts";
import { checkDuration, checkObject } from "../internal/check.ts";
import { type Sql, SqliteFile, toSqlitePath } from "../internal/system/sqlite.ts";
import { startTimer } from "../internal/timer.ts";
import { startPurging } from "./_purge_timer.ts";
import { checkPositiveDuration } from "./_ttl.ts";
import { Watchers } from "./_watchers.ts";
import type { CacheStore, CacheStoreItem } from "./types.ts";

/** Options for {@linkcode sqliteStore}. */
export interface SqliteStoreOptions {
  /** The file, on a local disk. It and its folders are made on first use. */
  path: string | URL;
  /**
   * How long a call waits while another process holds the file, in milliseconds.
   *
   * @default {5000}
   */
  timeout?: number | undefined;
  /**
   * How often a timer removes expired entries, in milliseconds, or `Infinity` for never. Each write
   * removes some too. The timer does not keep the process alive.
   *
   * @default {60000}
   */
  purgeInterval?: number | undefined;
}

/** A store that holds a file open. */
export interface SqliteStore extends CacheStore, Disposable {
  /** Releases the file, and makes later calls reject. Close the caches that use the store first. */
  close(): void;
}

/** A key is stored as JSON, since it may hold a NUL. `expires` is since the epoch, or null. */
const MIGRATIONS = [`
  CREATE TABLE cache_entries (key TEXT PRIMARY KEY, text TEXT NOT NULL, expires INTEGER);
  CREATE INDEX cache_expiries ON cache_entries (expires) WHERE expires IS NOT NULL`];

/** The rows that one statement removes at most, since it blocks the thread and other writers. */
const BATCH = 500;

/**
 * Creates a `SharedCache` store in a SQLite file. Its entries survive a restart, and every process
 * that opens the file shares them.
 *
 * Entries expire by the system's date. The file may also hold job queues.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { SharedCache } from "@haversack/util/cache";
 * import { sqliteStore } from "@haversack/util/cache/sqlite";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync } from "node:fs";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const folder = mkdtempSync(join(tmpdir(), "cache-"));
 * for (const rate of [1.1, 1.2]) {
 *   using store = sqliteStore({ path: join(folder, "cache.db") });
 *   await using rates = new SharedCache<number>({ store, ttl: 60_000 });
 *   assert.equal(await rates.getOrLoad("EUR", () => rate), 1.1);
 * }
 * rmSync(folder, { recursive: true });
 * ```
 *
 * @param options The file, and how to treat it.
 * @returns A store for the `store` option, which is yours to close.
 * @throws {TypeError | RangeError} If an option is invalid.
 */
export function sqliteStore(options: SqliteStoreOptions): SqliteStore {
  const action = "create a SQLite store";
  checkObject(action, "options", options);
  const { timeout = 5000, purgeInterval = 60_000 } = options;
  const path = toSqlitePath(action, options.path);
  checkDuration(action, "timeout", timeout);
  checkPositiveDuration(action, "purgeInterval", purgeInterval);
  const file = new SqliteFile({ path, component: "cache", migrations: MIGRATIONS, timeout });
  const watchers = new Watchers();
  let stopPurging: (() => void) | undefined;

  const purger = {
    async purge(): Promise<void> {
      try {
        while (await file.write("purge the cache file", removeExpired) === BATCH) {
          await new Promise<void>((resolve) => startTimer(resolve, 0, true));
        }
      } catch {
        // A fault that lasts reaches the next caller, and the next purge catches up.
      }
    },
  };
  const use = <T>(mode: "read" | "write", task: (sql: Sql) => T): Promise<T> => {
    if (purgeInterval < Infinity) stopPurging ??= startPurging(new WeakRef(purger), purgeInterval);
    return file[mode](`${mode} the cache file`, task);
  };
  const close = (): void => {
    stopPurging?.();
    stopPurging = () => {};
    file.close(new Error(`the store at ${path} is closed`));
  };

  return {
    get: (key) => use("read", (sql) => read(sql, key)?.text),
    getMany: (keys) => use("read", (sql) => new Map(keys.map((key) => [key, read(sql, key)]))),
    set(key, text, ttl) {
      watchers.changed(key);
      return use("write", (sql) => write(sql, key, text, ttl));
    },
    delete(key) {
      watchers.changed(key);
      return use("write", (sql) => {
        const held = read(sql, key)?.text;
        write(sql, key, undefined, 0);
        return held;
      });
    },
    compareAndSet: (key, expected, text, ttl) =>
      use("write", (sql) => {
        const held = read(sql, key)?.text;
        if (held === expected) write(sql, key, text, ttl);
        return held;
      }),
    async clear(prefix, cursor) {
      watchers.cleared(prefix);
      const start = JSON.stringify(prefix).slice(0, -1);
      const next = await use("write", (sql) => removeFrom(sql, start, cursor));
      // SQLite answers at once, so the steps would leave no gap for timers, I/O or other writers.
      if (next !== undefined) await sleep(0);
      return next;
    },
    watch: watchers.watch,
    close,
    [Symbol.dispose]: close,
  };
}

function read(sql: Sql, key: string): CacheStoreItem | undefined {
  const row = sql<{ text: string; expires: number | null }>(
    "SELECT text, CAST(expires AS REAL) AS expires FROM cache_entries WHERE key = ?",
  ).get(JSON.stringify(key));
  const ttl = (row?.expires ?? Infinity) - Date.now();
  return row && ttl > 0 ? { text: row.text, ttl } : undefined;
}

function write(sql: Sql, key: string, text: string | undefined, ttl: number): void {
  const stored = JSON.stringify(key);
  if (text === undefined) sql("DELETE FROM cache_entries WHERE key = ?").run(stored);
  else {
    sql("INSERT OR REPLACE INTO cache_entries VALUES (?, ?, ?)")
      .run(stored, text, ttl === Infinity ? null : Date.now() + ttl);
  }
  removeExpired(sql);
}

function removeExpired(sql: Sql): number {
  return sql(
    `DELETE FROM cache_entries WHERE rowid IN
     (SELECT rowid FROM cache_entries WHERE expires <= ? LIMIT ${BATCH})`,
  ).run(Date.now()).changes;
}

/** Removes a batch of the keys with a prefix, and returns the last if there may be more. */
function removeFrom(sql: Sql, prefix: string, cursor: string = prefix): string | undefined {
  // No UTF-8 text has the byte 0xFF, so it sorts after every key that has the prefix.
  const keys = sql<{ key: string }>(
    `SELECT key FROM cache_entries WHERE key > ? AND key < ? || CAST(x'ff' AS TEXT)
     ORDER BY key LIMIT ${BATCH}`,
  ).all(cursor, prefix);
  const last = keys.at(-1)?.key;
  if (last) sql("DELETE FROM cache_entries WHERE key > ? AND key <= ?").run(cursor, last);
  return keys.length === BATCH ? last : undefined;
}
