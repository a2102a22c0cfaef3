import type { JobAddOptions, JobDefinition, JobWaitOptions } from "../_jobs/types.ts";

/** The options that both kinds of outbox have. */
export interface OutboxOptions {
  /**
   * The table's name: up to 63 letters, digits and underscores. On PostgreSQL, a schema's name and a
   * dot may come first. The table is created if it is missing. Each queue needs its own table.
   *
   * @default {"job_outbox"}
   */
  table?: string | undefined;
  /**
   * Whether this process moves committed rows to the queue. Use `false` where it only adds jobs.
   *
   * @default {true}
   */
  relay?: boolean | undefined;
  /**
   * Called when the relay cannot read the table or cannot add a job. The rows are kept, and the relay
   * tries again later. What this function throws is an uncaught error.
   */
  onError?: ((error: Error) => void) | undefined;
  /** Ends the wait for the table to be checked or created. */
  signal?: AbortSignal | undefined;
}

/**
 * Adds jobs inside a database transaction.
 *
 * @typeParam Jobs The queue's job definitions.
 * @typeParam Client The connection that runs the transaction.
 * @typeParam Id How `add` gives the job's id: as a string or as a promise of one.
 */
export interface Outbox<Jobs extends Record<keyof Jobs, JobDefinition>, Client, Id>
  extends AsyncDisposable {
  /**
   * Writes a job to the outbox table, and gives its id. The job reaches the queue if the transaction
   * commits. The name, payload and options are those of `JobQueue.add`.
   *
   * @throws {TypeError} If the client is of the wrong kind, or JSON would change the payload.
   * @throws {RangeError} If an option is out of range.
   */
  add<Name extends keyof Jobs & string>(
    client: Client,
    name: Name,
    ...rest: undefined extends Jobs[Name]["payload"]
      ? [payload?: Jobs[Name]["payload"], options?: Omit<JobAddOptions, "signal">]
      : [payload: Jobs[Name]["payload"], options?: Omit<JobAddOptions, "signal">]
  ): Id;
  /**
   * Stops the relay after its current batch, or at once if `signal` aborts. Rows that are left wait
   * for the next relay. The queue and your database connections stay open.
   */
  close(options?: JobWaitOptions): Promise<void>;
}

/** A row that a relay has claimed. */
export interface Row {
  /** The row's key, which is never used again. */
  seq: number;
  format: number;
  job: string;
  /** Milliseconds since the row was written, by the database's clock. */
  age: number;
}

/** The bounds of one claim. */
export interface Claim {
  rows: number;
  /** The row that passes this total size is the last. */
  bytes: number;
  /** Milliseconds for which no relay gets these rows again. */
  lease: number;
}

/** What a relay needs from a database. */
export interface Table {
  /** Takes the oldest rows that are due, and gives them in any order. */
  claim(claim: Claim, signal: AbortSignal): Promise<Row[]>;
  delete(seqs: readonly number[], signal: AbortSignal): Promise<void>;
  /** Stores why rows were not relayed, and makes them due after `wait` milliseconds. */
  postpone(
    seqs: readonly number[],
    error: string,
    wait: number,
    signal: AbortSignal,
  ): Promise<void>;
  /** Releases what the outbox itself has opened. */
  close?(): void;
}

/** A PostgreSQL connection or pool, such as those of `pg`. */
export interface PostgresClient {
  /** Runs one statement with `$1`-style parameters. A pool's result must have `rows`. */
  query(text: string, values: unknown[]): PromiseLike<unknown>;
}

/** An open SQLite database, such as those of `node:sqlite` and better-sqlite3. */
export interface SqliteDatabase {
  /** Prepares one statement with `?` parameters. */
  prepare(text: string): {
    run(...values: (string | number)[]): unknown;
    all(...values: (string | number)[]): unknown[];
  };
  /** Closes the connection. The outbox closes only the connection that it has opened. */
  close(): unknown;
}

/** The class that opens a {@linkcode SqliteDatabase}. */
export type SqliteDriver = new (path: string) => SqliteDatabase;
