// The outbox table in a user's SQLite file. The relay has a connection of its own, so that it sees
// only committed rows. It changes no setting of the file, and holds no lock between statements.

import { prepareStatement } from "../../internal/system/sqlite_prepare.ts";
import { sleep } from "../../async/sleep.ts";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { toError } from "../../errors/to_error.ts";
import { COLUMNS, foreignTableError, type Settings } from "./outbox.ts";
import type { Row, SqliteDatabase, Table } from "./types.ts";

/** Milliseconds for which a statement is tried again while another connection locks the file. */
const LOCK_TIMEOUT = 10_000;

/** A `retry_at` that is further ahead than this was set before the clock was put back. */
const LONGEST_WAIT = 120_000;

const DUE = "(retry_at IS NULL OR retry_at NOT BETWEEN ? AND ?)";
const LISTED = "seq IN (SELECT value FROM json_each(?))";

type Query = (
  text: string,
  values: (string | number)[],
  signal?: AbortSignal,
) => Promise<unknown[]>;

/** Lists a connection's own file and the attached ones, by their real paths. */
const LIST_FILES = "PRAGMA database_list";

interface SqliteTable extends Table {
  /** Whether a connection has this table's file open. */
  isIn(database: SqliteDatabase): boolean;
}

/** Creates the table if it is missing. The table owns the connection, and closes it. */
export async function openSqliteTable(
  database: SqliteDatabase,
  settings: Settings,
): Promise<SqliteTable> {
  let isOpen = true;
  const close = (): void => {
    if (isOpen) database.close();
    isOpen = false;
  };
  const query = toQuery(database);
  let file: string;
  try {
    // SQLite waits for a lock by blocking the thread, which the lock's holder may need.
    await query("PRAGMA busy_timeout = 0", []);
    await prepareTable(query, settings);
    file = toFile((await query(LIST_FILES, []))[0]);
  } catch (error) {
    close();
    throw error;
  }
  if (!settings.relay) close();
  const known = new WeakSet<SqliteDatabase>();
  const isIn = (other: SqliteDatabase): boolean => {
    if (!known.has(other) && other.prepare(LIST_FILES).all().map(toFile).includes(file)) {
      known.add(other);
    }
    return known.has(other);
  };
  return { ...operations(query, settings.quoted), isIn, close };
}

/** In lower case, because some file systems ignore the case. */
function toFile(row: unknown): string {
  return (row as { file: string }).file.toLowerCase();
}

function operations(query: Query, table: string): Table {
  const claim = `
    UPDATE ${table} SET retry_at = ? WHERE seq IN (
      SELECT seq FROM (
        SELECT seq, sum(size) OVER (ORDER BY seq) - size AS earlier FROM (
          SELECT seq, octet_length(job) AS size FROM ${table} WHERE ${DUE} ORDER BY seq LIMIT ?
        )
      ) WHERE earlier < ?
    ) RETURNING seq, format, job, ? - added_at AS age`;
  const waiting = (now: number): number[] => [now + 1, now + LONGEST_WAIT];
  return {
    async claim({ rows, bytes, lease }, signal) {
      // An idle relay takes no write lock.
      const any = `SELECT 1 FROM ${table} WHERE ${DUE} LIMIT 1`;
      if ((await query(any, waiting(Date.now()), signal)).length === 0) return [];
      const now = Date.now();
      return await query(claim, [now + lease, ...waiting(now), rows, bytes, now], signal) as Row[];
    },
    async delete(seqs, signal) {
      await query(`DELETE FROM ${table} WHERE ${LISTED}`, [JSON.stringify(seqs)], signal);
    },
    async postpone(seqs, error, wait, signal) {
      const values = [error, Date.now() + wait, JSON.stringify(seqs)];
      await query(`UPDATE ${table} SET error = ?, retry_at = ? WHERE ${LISTED}`, values, signal);
    },
  };
}

async function prepareTable(query: Query, settings: Settings): Promise<void> {
  const { quoted, signal } = settings;
  // AUTOINCREMENT keeps a slow relay from deleting a new row that has the key of an old one.
  const create = `CREATE TABLE IF NOT EXISTS ${quoted} (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    format INTEGER NOT NULL,
    job TEXT NOT NULL,
    added_at INTEGER NOT NULL,
    retry_at INTEGER,
    error TEXT
  )`;
  await query(create, [], signal);
  await query(`SELECT ${COLUMNS} FROM ${quoted} LIMIT 0`, [], signal).catch((error) => {
    throw /no such column/.test(toError(error).message)
      ? foreignTableError(settings, error)
      : error;
  });
}

function toQuery(database: SqliteDatabase): Query {
  const statements = new Map<string, ReturnType<SqliteDatabase["prepare"]>>();
  return async (text, values, signal) => {
    for (const deadline = performance.now() + LOCK_TIMEOUT;; await sleep(10, { signal })) {
      signal?.throwIfAborted();
      try {
        if (!statements.has(text)) statements.set(text, prepareStatement(database, text));
        const statement = statements.get(text)!;
        // better-sqlite3 refuses `all` for a statement that gives no rows.
        if (/^(SELECT|PRAGMA)|RETURNING/.test(text)) return statement.all(...values);
        statement.run(...values);
        return [];
      } catch (error) {
        if (!/^(database is locked|locking protocol)/.test(toError(error).message)) throw error;
        if (performance.now() < deadline) continue;
        const why = `another connection kept the file locked for ${LOCK_TIMEOUT} ms`;
        throw new TimeoutError(`Cannot use the outbox table: ${why}`, { timeout: LOCK_TIMEOUT });
      }
    }
  };
}
