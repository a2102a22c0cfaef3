// What the SQLite backend stores. Released files must keep opening, so a change is a new migration.

import type { Sql } from "../../internal/system/sqlite.ts";
import type { JobBackoff } from "../job_backend.ts";

/** Users' text and values are stored as JSON, which carries NUL and lone surrogates everywhere. */
export const MIGRATIONS: readonly string[] = [`
  CREATE TABLE jobs (
    row INTEGER PRIMARY KEY,
    queue TEXT NOT NULL,
    state INTEGER NOT NULL,      -- 0 delayed, 1 waiting, 2 running, 3 done, 4 failed, 5 cancelled, 6 gone
    rank INTEGER NOT NULL,       -- minus the priority while waiting; else when it is due, stalls, ended or went
    turn INTEGER NOT NULL,       -- the order among equal ranks
    token TEXT NOT NULL,         -- tells apart the jobs that have had this row; a generated id is row-token
    chosen_id TEXT,
    priority INTEGER NOT NULL,
    attempt INTEGER NOT NULL DEFAULT 0,
    stalls INTEGER NOT NULL DEFAULT 0,
    lease TEXT,                  -- names the run that may finish the job
    schedule TEXT,               -- the key of the schedule whose next job this is
    name TEXT NOT NULL,
    options TEXT NOT NULL,
    progress TEXT,
    outcome TEXT,                -- of the last attempt
    payload TEXT
  );
  CREATE INDEX jobs_by_state ON jobs (queue, state, rank, turn);
  CREATE UNIQUE INDEX jobs_by_chosen_id ON jobs (queue, chosen_id) WHERE chosen_id IS NOT NULL;
  CREATE TABLE job_queues (
    queue TEXT PRIMARY KEY,
    done INTEGER NOT NULL DEFAULT 0,    -- how many jobs are kept, which would be slow to count
    undone INTEGER NOT NULL DEFAULT 0,  -- the same for failed and cancelled ones
    rate_count INTEGER,
    rate_interval INTEGER,
    starts INTEGER NOT NULL DEFAULT 0   -- its rows in job_starts
  ) WITHOUT ROWID;
  CREATE TABLE job_starts (queue TEXT NOT NULL, time INTEGER NOT NULL);
  CREATE INDEX job_starts_by_time ON job_starts (queue, time);
  CREATE TABLE job_schedules (
    queue TEXT NOT NULL,
    key TEXT NOT NULL,
    timing TEXT NOT NULL,
    next INTEGER NOT NULL,
    row INTEGER NOT NULL,        -- of its job that has not started
    PRIMARY KEY (queue, key)
  ) WITHOUT ROWID;
`];

// The values of `state`. All but the last are places in `STATES`.
export const DELAYED = 0;
export const WAITING = 1;
export const RUNNING = 2;
export const DONE = 3;
export const FAILED = 4;
export const CANCELLED = 5;
/** No longer kept. The row stays a little, for other processes that wait for its outcome. */
export const GONE = 6;

/** The JSON in `options`. */
export interface StoredOptions {
  /** `null` for no limit. */
  attempts: number | null;
  retryDelay: number;
  timeout?: number | undefined;
  backoff?: JobBackoff | undefined;
}

/** What identifies a job, and shows it to users. */
export interface JobRef {
  row: number;
  token: string;
  chosen_id: string | null;
  name: string;
}

/** The columns of a {@linkcode JobRef}. */
export const REF = "row, token, chosen_id, name";

/** One queue, during one transaction. */
export interface Scope {
  sql: Sql;
  /** The queue's name, as JSON. */
  queue: string;
  now: number;
}

/** A job's id, as users know it. */
export function idOf({ row, token, chosen_id }: JobRef): string {
  return chosen_id === null ? `${row}-${token}` : JSON.parse(chosen_id);
}

/** `NULL` stands for `undefined`. */
export function encode(value: unknown): string | null {
  return JSON.stringify(value) ?? null;
}

/** The reverse of {@linkcode encode}. */
export function decode<T>(text: string | null): T | undefined {
  return text === null ? undefined : JSON.parse(text);
}
