// The statements of a worker. It holds each job by a lease, which it must renew.

import { retryDelayAfter } from "../_jobs/backoff.ts";
import { toFailure } from "../_jobs/outcome.ts";
import type { NextTick } from "../_jobs/ticks.ts";
import type { JobOutcome } from "../job_backend.ts";
import { finish, newToken, requeue } from "./jobs.ts";
import { nextStartAllowed, withinRate } from "./rate.ts";
import { BATCH, GRACE, type Retention } from "./retention.ts";
import { planNextTick } from "./schedules.ts";
import {
  CANCELLED,
  DELAYED,
  DONE,
  FAILED,
  GONE,
  type JobRef,
  REF,
  RUNNING,
  type Scope,
  type StoredOptions,
  WAITING,
} from "./schema.ts";

/** A job that a worker has taken. */
export interface Lease extends JobRef {
  lease: string;
  priority: number;
  attempt: number;
  options: StoredOptions;
  payload: string | null;
}

/** How a worker's hold on a job stands. */
export type Standing = "held" | "cancelled" | "stalled";

/** When a job can next start, and when a stalled or an old job next needs tending. */
export interface Outlook {
  start: number;
  chores: number;
}

/** Enough to survive a bad day's restarts, yet a job that crashes every worker does end. */
const MAX_STALLS = 10;

const NEXT_WAITING = `SELECT ${REF}, priority, attempt, schedule, options, payload FROM jobs
  WHERE queue = ? AND state = ${WAITING} ORDER BY rank, turn LIMIT 1`;

const TAKE = `UPDATE jobs
  SET state = ${RUNNING}, rank = ?, lease = ?, attempt = attempt + 1, schedule = NULL WHERE row = ?`;

const ANY_DUE = `SELECT 1 FROM jobs WHERE queue = ? AND state = ${DELAYED} AND rank <= ? LIMIT 1`;

const PROMOTE = `UPDATE jobs SET state = ${WAITING}, rank = -priority, turn = rank * 1000
  WHERE row IN (SELECT row FROM jobs WHERE queue = ? AND state = ${DELAYED} AND rank <= ?
    ORDER BY rank LIMIT ${10 * BATCH})`;

const firstRank = (state: number): string =>
  `(SELECT min(rank) FROM jobs WHERE queue = ?1 AND state = ${state})`;

const FIRST_RANKS = `SELECT ${firstRank(DELAYED)} AS delayed, ${firstRank(WAITING)} AS waiting,
  ${firstRank(RUNNING)} AS running, ${firstRank(DONE)} AS done, ${firstRank(FAILED)} AS failed,
  ${firstRank(CANCELLED)} AS cancelled, ${firstRank(GONE)} AS gone`;

/**
 * Takes up to `most` jobs, until the time `expiry`. Without `nextTick` it stops at a job of a
 * schedule, and says so.
 */
export function takeJobs(
  scope: Scope,
  most: number,
  expiry: number,
  nextTick: NextTick | undefined,
): { taken: Lease[]; needsTicks: boolean } {
  const { sql, queue, now } = scope;
  type Row = Omit<Lease, "options"> & { options: string; schedule: string | null };
  if (sql(ANY_DUE).get(queue, now)) sql(PROMOTE).run(queue, now);
  let needsTicks = false;
  const taken = withinRate(scope, (allowed) => {
    const leases: Lease[] = [];
    while (leases.length < Math.min(most, allowed, BATCH)) {
      const job = sql<Row>(NEXT_WAITING).get(queue);
      if (!job) break;
      if (job.schedule !== null) {
        needsTicks = !nextTick;
        if (!nextTick) break;
        planNextTick(scope, job.schedule, nextTick);
      }
      const { row, token, chosen_id, name, priority, payload } = job;
      const [lease, attempt, options] = [newToken(), job.attempt + 1, JSON.parse(job.options)];
      sql(TAKE).run(expiry, lease, row);
      leases.push({ row, token, chosen_id, name, priority, payload, lease, attempt, options });
    }
    return leases;
  });
  return { taken, needsTicks };
}

/** Whether a job is still this worker's, and if not, why. */
export function standingOf({ sql }: Scope, job: Lease): Standing {
  const found = sql<{ lease: string | null; state: number }>(
    "SELECT lease, state FROM jobs WHERE row = ? AND token = ?",
  ).get(job.row, job.token);
  if (found?.lease === job.lease) return "held";
  return found && found.state < CANCELLED ? "stalled" : "cancelled";
}

/** Moves the end of a lease that is still held. */
export function renew({ sql }: Scope, job: Lease, expiry: number): void {
  sql("UPDATE jobs SET rank = ? WHERE row = ? AND lease = ?").run(expiry, job.row, job.lease);
}

/** Stores progress, as JSON, for a job that is still held. */
export function storeProgress({ sql }: Scope, job: Lease, progress: string): void {
  sql("UPDATE jobs SET progress = ? WHERE row = ? AND lease = ?").run(progress, job.row, job.lease);
}

/** Stores how an attempt ended, if the job is still held, and tells whether that finished it. */
export function storeOutcome(scope: Scope, job: Lease, outcome: JobOutcome): boolean {
  if (standingOf(scope, job) !== "held") return false;
  const isLast = outcome.ok || outcome.final || job.attempt >= (job.options.attempts ?? Infinity);
  if (isLast) finish(scope, job.row, outcome.ok ? DONE : FAILED, outcome);
  else requeue(scope, job, retryDelayAfter(job.attempt, job.options), outcome);
  return isLast;
}

/** Puts the jobs of dead workers first among their equals. Such a run uses up no attempt. */
export function recoverStalled(scope: Scope): void {
  const { sql, queue, now } = scope;
  const stalled = sql<{ row: number; stalls: number }>(
    `SELECT row, stalls FROM jobs WHERE queue = ? AND state = ${RUNNING} AND rank <= ?`,
  ).all(queue, now);
  for (const { row, stalls } of stalled) {
    if (stalls >= MAX_STALLS) {
      const why =
        `Cannot finish a job: it stalled more than ${MAX_STALLS} times, as its workers died`;
      finish(scope, row, FAILED, toFailure(why, true));
    } else {
      sql(
        `UPDATE jobs SET state = ${WAITING}, rank = -priority, turn = 0, lease = NULL,
         attempt = attempt - 1, stalls = stalls + 1 WHERE row = ?`,
      ).run(row);
    }
  }
}

/** Tells when a worker next has something to write. */
export function lookAhead(scope: Scope, { age }: Retention): Outlook {
  const first = scope.sql<Record<string, number | null>>(FIRST_RANKS).get(scope.queue)!;
  const at = (state: string): number => first[state] ?? Infinity;
  const ready = first.waiting === null ? at("delayed") : 0;
  const finished = Math.min(at("done"), at("failed"), at("cancelled"));
  return {
    start: ready === Infinity ? ready : Math.max(ready, nextStartAllowed(scope)),
    chores: Math.min(at("running"), finished + age, at("gone") + GRACE),
  };
}
