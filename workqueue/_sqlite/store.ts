import { toError } from "../../errors/to_error.ts";
import { type Sql, type SqliteCallOptions, SqliteFile } from "../../internal/system/sqlite.ts";
import { MIGRATIONS } from "./migrations.ts";
import type { Scope } from "./schema.ts";
import { storeTotals } from "./totals.ts";

/** The options of `sqliteBackend`, checked and with their defaults. */
export interface SqliteJobSettings {
  path: string;
  name: string;
  timeout: number;
  stallTimeout: number;
  fsync: boolean;
  onError: ((error: Error) => void) | undefined;
}

/** Milliseconds between looks for what other processes have done, which SQLite does not announce. */
export const POLL_INTERVAL = 70;

/** A job changes a few bytes on each of several pages, so small pages mean less to write. */
const FORMAT = { component: "jobs", migrations: MIGRATIONS, pageSize: 2048 };

/** One queue's part of a file. */
export class Store {
  readonly #file: SqliteFile;
  readonly #queue: string;
  readonly #onError: SqliteJobSettings["onError"];
  #writes = 0;
  #closed = false;

  constructor({ path, name, timeout, onError }: SqliteJobSettings) {
    this.#file = new SqliteFile({ ...FORMAT, path, timeout });
    this.#queue = JSON.stringify(name);
    this.#onError = onError;
  }

  read<T>(action: string, task: (scope: Scope) => T, signal?: AbortSignal): Promise<T> {
    return this.#file.read(action, (sql) => task(this.#scope(sql)), { signal });
  }

  write<T>(action: string, task: (scope: Scope) => T, options?: SqliteCallOptions): Promise<T> {
    return this.#file.write(action, (sql) => {
      this.#writes++;
      const scope = this.#scope(sql);
      const result = task(scope);
      storeTotals(scope);
      return result;
    }, options);
  }

  /** A number that rises whenever any connection may have changed the file. */
  version({ sql }: Scope): number {
    return sql<{ data_version: number }>("PRAGMA data_version").get()!.data_version + this.#writes;
  }

  /** Takes note of an error that belongs to no call. */
  readonly report = (thrown: unknown): void => {
    const onError = this.#onError;
    // Called on its own, so that a listener that throws cannot upset the worker.
    if (onError && !this.#closed) queueMicrotask(() => onError(toError(thrown)));
  };

  close(reason: unknown): void {
    this.#closed = true;
    this.#file.close(reason);
  }

  #scope(sql: Sql): Scope {
    const changes = [0, 0, 0, 0, 0, 0, 0];
    return {
      sql,
      queue: this.#queue,
      now: Date.now(),
      changes,
      info: undefined,
      report: this.report,
    };
  }
}
