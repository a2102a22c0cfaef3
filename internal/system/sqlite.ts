// One SQLite file, which several processes and several parts of this package may share.

import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { TimeoutError } from "../../errors/timeout_error.ts";
import { toError } from "../../errors/to_error.ts";
import { refuse } from "../check.ts";
import { LinkedList } from "../linked_list.ts";
import { onAbort } from "../on_abort.ts";
import { startTimer } from "../timer.ts";
import { withoutLogin } from "../without_login.ts";
import { makeFolderSync } from "./make_folder.ts";
import { prepareStatement } from "./sqlite_prepare.ts";
import { codeOf, systemError } from "./system_error.ts";
import { toPath } from "./to_path.ts";

/** Numbers are bound as reals. Text must hold no NUL or lone surrogate, so store it as JSON. */
export type SqlValue = string | number | null | Uint8Array;

/** A prepared statement that gives rows of type `Row`. */
export interface Statement<Row> {
  run(...values: SqlValue[]): { changes: number; lastInsertRowid: number };
  get(...values: SqlValue[]): Row | undefined;
  all(...values: SqlValue[]): Row[];
}

/** Prepares a statement, once for each text. */
export type Sql = <Row = never>(text: string) => Statement<Row>;

/** What a {@linkcode SqliteFile} needs to know. */
export interface SqliteSettings {
  /** From {@linkcode toSqlitePath}. Missing folders are made. */
  path: string;
  /** Whose tables these are, such as `"jobs"`. Each component has a version of its own. */
  component: string;
  /** The SQL that makes version 1, then that which makes 2 of 1, and so on. */
  migrations: readonly string[];
  /** Milliseconds for which a call waits while another connection holds the file. */
  timeout: number;
  /** The bytes in a page, for a new file. */
  pageSize?: number;
}

/** Options for one call to a {@linkcode SqliteFile}. */
export interface SqliteCallOptions {
  /** Ends the wait for a busy file. */
  signal?: AbortSignal | undefined;
  /** Makes a write outlive a power cut. Any write outlives its process. Default: false. */
  flush?: boolean | undefined;
}

/** The part of `node:sqlite` in use here, for which the types of Node 20 have no declaration. */
interface Database {
  exec(text: string): void;
  prepare(text: string): Statement<never>;
  close(): void;
}

interface Waiter {
  /** Settles the call, unless the file is busy and there is time left. */
  settle(): boolean;
  reject(reason: unknown): void;
}

/** "HVSK", in the field of the header by which SQLite files tell their owner. */
const APPLICATION_ID = 0x4856534b;

/** SQLite waits for a lock by blocking the thread, so it gets only this many milliseconds. */
const BLOCKING_WAIT = 3;

/** The bytes to which the log shrinks again after a large transaction. */
const LOG_SIZE = 16 * 1024 * 1024;

const SMALLEST_PAGE = 512;

/** Checks a path, and fixes it against a later change of the working folder. */
export function toSqlitePath(action: string, path: string | URL): string {
  if (path === ":memory:") refuse(action, "path", "the path of a file", path, "string");
  // Taken for a path, a server's URL would become folders that are named after its password.
  const shown = withoutLogin(path);
  if (typeof shown === "string" && /^(?!file:)[a-z][a-z\d+.-]+:\/\//i.test(shown)) {
    refuse(action, "path", "a path or a file: URL", shown, "string");
  }
  return resolve(toPath(action, "path", path));
}

/**
 * A connection that opens on first use, and afresh after a failure to open. Calls take effect in
 * their order, and before they return where the file is free. A task may be run more than once, so
 * it must change nothing but the database.
 */
export class SqliteFile {
  readonly #settings: SqliteSettings;
  readonly #statements = new Map<string, Statement<never>>();
  readonly #waiters = new LinkedList<Waiter>();
  #database: Database | undefined;
  #flushes: boolean | undefined;
  #stopTimer: (() => void) | undefined;
  #closed: { reason: unknown } | undefined;

  constructor(settings: SqliteSettings) {
    this.#settings = settings;
  }

  /** Runs `task` outside a transaction, so each of its statements stands alone. */
  read<T>(action: string, task: (sql: Sql) => T, options: SqliteCallOptions = {}): Promise<T> {
    return this.#call(action, () => task(this.#sql), options.signal);
  }

  /** Runs `task` in a transaction, which holds the file's write lock from its start. */
  write<T>(action: string, task: (sql: Sql) => T, options: SqliteCallOptions = {}): Promise<T> {
    return this.#call(action, () => this.#transact(task, options.flush ?? false), options.signal);
  }

  /** Releases the file. Calls that wait, and later ones, reject with `reason`. */
  close(reason: unknown): void {
    this.#closed ??= { reason };
    this.#stopTimer?.();
    for (const waiter of this.#waiters.toArray()) waiter.reject(reason);
    this.#disconnect();
  }

  readonly #sql: Sql = (text) => {
    let statement = this.#statements.get(text);
    if (!statement) this.#statements.set(text, statement = prepareStatement(this.#database!, text));
    return statement;
  };

  async #call<T>(action: string, task: () => T, signal: AbortSignal | undefined): Promise<T> {
    signal?.throwIfAborted();
    if (this.#closed) throw this.#closed.reason;
    if (this.#waiters.isEmpty) {
      try {
        if (!this.#database) this.#open();
        return task();
      } catch (error) {
        if (!isBusy(error)) throw explain(action, this.#settings.path, error);
      }
    }
    return await this.#wait(action, task, signal);
  }

  #wait<T>(action: string, task: () => T, signal: AbortSignal | undefined): Promise<T> {
    const { path, timeout } = this.#settings;
    const deadline = performance.now() + timeout;
    return new Promise((resolve, fail) => {
      const leave = (): void => {
        unwatch();
        this.#waiters.delete(place);
        if (this.#waiters.isEmpty) this.#stopTimer?.();
      };
      const reject = (reason: unknown): void => {
        leave();
        fail(reason);
      };
      const settle = (): boolean => {
        try {
          if (!this.#database) this.#open();
          resolve(task());
          leave();
        } catch (error) {
          if (!isBusy(error)) reject(explain(action, path, error));
          else if (performance.now() < deadline) return false;
          else {
            const why = `another connection kept ${path} locked for ${timeout} ms`;
            reject(new TimeoutError(`Cannot ${action}: ${why}`, { timeout }));
          }
        }
        return true;
      };
      if (this.#waiters.isEmpty) this.#retrySoon();
      const place = this.#waiters.add({ settle, reject });
      const unwatch = onAbort(signal, () => reject(signal!.reason));
    });
  }

  #retrySoon(): void {
    // At random, so that processes which met once do not keep meeting.
    this.#stopTimer = startTimer(() => {
      const turnEnds = performance.now() + 4 * BLOCKING_WAIT;
      for (const waiter of this.#waiters.toArray()) {
        if (!waiter.settle() || performance.now() > turnEnds) break;
      }
      if (!this.#waiters.isEmpty) this.#retrySoon();
    }, 1 + Math.random() * 8);
  }

  #transact<T>(task: (sql: Sql) => T, flush: boolean): T {
    if (flush !== this.#flushes) {
      this.#database!.exec(`PRAGMA synchronous = ${flush ? "FULL" : "NORMAL"}`);
      this.#flushes = flush;
    }
    this.#sql("BEGIN IMMEDIATE").run();
    try {
      const result = task(this.#sql);
      this.#sql("COMMIT").run();
      return result;
    } catch (error) {
      try {
        this.#database!.exec("ROLLBACK");
      } catch {
        // After some faults, such as a full disk, SQLite has rolled back already.
      }
      throw error;
    }
  }

  #open(): void {
    const { path, migrations, pageSize = 4096 } = this.#settings;
    const Database = loadSqlite();
    checkFile(path);
    const database = this.#database = new Database(path);
    try {
      database.exec(`PRAGMA busy_timeout = ${BLOCKING_WAIT}`);
      // Before anything is written, even the journal mode.
      const version = this.#version();
      database.exec(`PRAGMA page_size = ${pageSize}`);
      database.exec(`PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = ${LOG_SIZE}`);
      // On macOS, a plain fsync leaves the data in the drive's own cache.
      database.exec("PRAGMA fullfsync = ON");
      if (version === migrations.length) return;
      this.#transact(() => this.#migrate(), true);
    } catch (error) {
      this.#disconnect();
      throw error;
    }
  }

  /** The version of this component's tables, 0 for none. It throws for a file to keep out of. */
  #version(): number {
    const { path, component, migrations } = this.#settings;
    const { owner, objects, isOurs } = this.#sql<Record<"owner" | "objects" | "isOurs", number>>(
      `SELECT application_id AS owner, (SELECT count(*) FROM sqlite_master) AS objects,
       EXISTS (SELECT 1 FROM sqlite_master WHERE name = 'haversack_versions') AS isOurs
       FROM pragma_application_id`,
    ).get()!;
    if (owner === 0 && objects === 0) return 0;
    // A file that was restored from a dump has the tables, but not the header's field.
    if (owner !== APPLICATION_ID && !(owner === 0 && isOurs)) {
      throw new Refusal(`${path} is another program's database; choose a file of its own`);
    }
    const { version = 0 } = this.#sql<{ version: number }>(
      "SELECT version FROM haversack_versions WHERE component = ?",
    ).get(component) ?? {};
    if (version <= migrations.length) return version;
    throw new Refusal(
      `${path} has version ${version} of the ${component} schema, and this release reads up to ` +
        `version ${migrations.length}; upgrade @haversack/util`,
    );
  }

  #migrate(): void {
    const { component, migrations } = this.#settings;
    // Another process may have got here first.
    const version = this.#version();
    this.#database!.exec(`
      PRAGMA application_id = ${APPLICATION_ID};
      CREATE TABLE IF NOT EXISTS haversack_versions (
        component TEXT PRIMARY KEY,
        version INTEGER NOT NULL
      ) WITHOUT ROWID`);
    for (const step of migrations.slice(version)) this.#database!.exec(step);
    this.#sql("INSERT OR REPLACE INTO haversack_versions VALUES (?, ?)")
      .run(component, migrations.length);
  }

  #disconnect(): void {
    this.#statements.clear();
    this.#database?.close();
    this.#database = this.#flushes = undefined;
  }
}

/** A reason not to open a file, which still needs its "Cannot …". */
class Refusal extends Error {}

/** By look-up, since an import would stop Node 20 and older bundlers before any code has run. */
function loadSqlite(): new (path: string) => Database {
  const sqlite = process.getBuiltinModule?.("node:sqlite") as
    | { DatabaseSync: new (path: string) => Database }
    | undefined;
  if (sqlite) return sqlite.DatabaseSync;
  throw new Refusal(
    'this runtime has no "node:sqlite", which comes with Node 22.13 or later, Deno and Bun',
  );
}

/** Opens no descriptor, since closing one would drop every lock that this process has on the file. */
function checkFile(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) makeFolderSync(dirname(path));
  else if (stats.isDirectory()) throw systemError("EISDIR", `${path} is a folder`, path);
  // SQLite takes a file of one byte for an empty database, and writes over it.
  else if (stats.size > 0 && stats.size < SMALLEST_PAGE) throw new Refusal(notDatabase(path));
}

function notDatabase(path: string): string {
  return `${path} is not a SQLite database; choose a file of its own`;
}

/** By message, since Deno does not always give SQLite's own code. */
function isBusy(error: unknown): boolean {
  return codeOf(error) === "ERR_SQLITE_ERROR" &&
    /^(database is locked|locking protocol)/.test((error as Error).message);
}

/** Puts the action and the file into an error of SQLite or the system. Others pass as they are. */
function explain(action: string, path: string, thrown: unknown): unknown {
  const { message } = toError(thrown);
  const code = codeOf(thrown);
  const fail = (why: string, details: object): Error =>
    Object.assign(new Error(`Cannot ${action}: ${why}`, { cause: thrown }), { path }, details);
  if (thrown instanceof Refusal) return fail(message, {});
  if (/^E[A-Z]+$/.test(String(code))) return fail(message, { code });
  if (code !== "ERR_SQLITE_ERROR") return thrown;
  if (/disk is full/.test(message)) {
    return fail(`the disk that holds ${path} is full`, { code: "ENOSPC" });
  }
  if (/not a database/.test(message)) return fail(notDatabase(path), { code });
  // With no room for its index of the log, SQLite says only this.
  const hint = /disk I\/O error/.test(message) ? "; is the disk full?" : "";
  return fail(`${message} (${path})${hint}`, { code });
}
