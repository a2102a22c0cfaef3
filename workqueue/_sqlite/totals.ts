// The number of rows in each state. A transaction adds up its changes, and stores them at its end.

import { STATES } from "../_jobs/states.ts";
import type { JobState } from "../job_backend.ts";
import { DELAYED, GONE, infoOf, type Scope } from "./schema.ts";

const COLUMNS = STATES.join(", ");

const ADD = `INSERT INTO job_queue_info (queue, ${COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?)
  ON CONFLICT (queue) DO UPDATE
  SET ${STATES.map((state) => `${state} = ${state} + excluded.${state}`).join(", ")}`;

const TOTALS_AND_DUE = `SELECT ${COLUMNS}, (SELECT count(*) FROM jobs
  WHERE queue = info.queue AND state = ${DELAYED} AND rank <= ?) AS due
  FROM job_queue_info AS info WHERE queue = ?`;

/** Notes that rows have changed their state. A new or a deleted row counts as `GONE`. */
export function countMove({ changes }: Scope, from: number, to: number, rows = 1): void {
  changes[from]! -= rows;
  changes[to]! += rows;
}

/** Stores what {@linkcode countMove} has noted. */
export function storeTotals({ sql, queue, changes }: Scope): void {
  const counted = changes.slice(0, GONE);
  if (counted.some((change) => change !== 0)) sql(ADD).run(queue, ...counted);
}

/** The rows in a state, with the changes of this transaction. */
export function total(scope: Scope, state: number): number {
  return (infoOf(scope)?.[STATES[state]!] ?? 0) + scope.changes[state]!;
}

/** The jobs in each state. A delayed job that is due counts as waiting. */
export function counts({ sql, queue, now }: Scope): Record<JobState, number> {
  const { due = 0, delayed = 0, waiting = 0, running = 0, done = 0, failed = 0, cancelled = 0 } =
    sql<Record<JobState | "due", number>>(TOTALS_AND_DUE).get(now, queue) ?? {};
  return { delayed: delayed - due, waiting: waiting + due, running, done, failed, cancelled };
}
