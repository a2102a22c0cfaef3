// The values in the tables of migrations.ts, and how to read them. Every parameter in a statement is
// a plain `?`, since some versions of `node:sqlite` take `?1` for a name.

import type { Sql } from "../../internal/system/sqlite.ts";
import type { JobBackoff, JobState } from "../job_backend.ts";

// The values of `state`. All but the last are places in `STATES`.
export const DELAYED = 0;
export const WAITING = 1;
export const RUNNING = 2;
export const DONE = 3;
export const FAILED = 4;
export const CANCELLED = 5;
/** No longer kept. The row stays a little, for other processes that wait for its outcome. */
export const GONE = 6;

/** The `rank` of a delayed job that waits for its children. It is later than any time. */
export const FOR_CHILDREN = Number.MAX_SAFE_INTEGER;

/** The most rows that one statement changes, so that a backlog does not block the event loop. */
export const BATCH = 1000;

/** The JSON in `options`. */
export interface StoredOptions {
  /** `null` for no limit. */
  attempts: number | null;
  retryDelay: number;
  timeout?: number | undefined;
  backoff?: JobBackoff | undefined;
  meta?: unknown;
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

/** What a change of a job's state needs to know. */
export interface JobRow extends JobRef {
  state: number;
  priority: number;
  schedule: string | null;
  parent_row: number | null;
  has_parts: number | null;
}

/** The columns of a {@linkcode JobRow}. */
export const ROW = `${REF}, state, priority, schedule, parent_row, has_parts`;

/** A job's payload, wherever it is stored, as a column of a query on `jobs`. */
export const PAYLOAD = `CASE WHEN has_parts AND short_payload IS NULL
  THEN (SELECT payload FROM job_payloads WHERE job_payloads.row = jobs.row)
  ELSE short_payload END AS payload`;

/** A queue's row in `job_queue_info`. */
export interface QueueInfo extends Record<JobState, number> {
  paused: number;
  rate_count: number | null;
  rate_interval: number;
  starts: number;
}

/** One queue, during one transaction. */
export interface Scope {
  sql: Sql;
  /** The queue's name, as JSON. */
  queue: string;
  now: number;
  /** By state, how the number of rows has changed in this transaction. See totals.ts. */
  changes: number[];
  /** Set by {@linkcode infoOf}. */
  info: QueueInfo | undefined;
  /** Takes note of an error that must not fail the transaction. */
  report(error: unknown): void;
}

/** The queue's row as it was when this transaction first read it. A new queue has none. */
export function infoOf(scope: Scope): QueueInfo | undefined {
  return scope.info ??= scope.sql<QueueInfo>(
    `SELECT delayed, waiting, running, done, failed, cancelled, paused, rate_count, rate_interval,
     starts FROM job_queue_info WHERE queue = ?`,
  ).get(scope.queue);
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
