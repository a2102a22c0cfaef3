// The statements of a worker. It holds each job by a lease, which it must renew.

import { nextAttemptIn } from "../_jobs/backoff.ts";
import type { Retention } from "../_jobs/retention.ts";
import type { RunEnd } from "../_jobs/running_jobs.ts";
import { MAX_STALLS, stalledTooOften, STALLS_TO_RUN_ALONE } from "../_jobs/stalls.ts";
import type { NextTick } from "../_jobs/ticks.ts";
import { nextStartAllowed, withinRate } from "./gate.ts";
import { finish, newToken, requeue } from "./jobs.ts";
import { GRACE } from "./retention.ts";
import { planNextTick } from "./schedules.ts";
import {
  BATCH,
  CANCELLED,
  DELAYED,
  DONE,
  FAILED,
  GONE,
  type JobRow,
  PAYLOAD,
  ROW,
  RUNNING,
  type Scope,
  type StoredOptions,
  WAITING,
} from "./schema.ts";
import { countMove } from "./totals.ts";

/** A job that a worker has taken. */
export interface Lease extends JobRow {
  lease: string;
  attempt: number;
  options: StoredOptions & { attempts: number };
  payload: string | null;
  /** Whether the job has stalled so often that its worker may run no other. */
  runsAlone: boolean;
}

/** How a worker's hold on a job stands. */
export type Standing = "held" | "cancelled" | "stalled";

/** What a worker can take. */
export interface Room {
  most: number;
  /** Whether it runs no job. */
  isIdle: boolean;
  /** When its leases end. */
  expiry: number;
  nextTick: NextTick | undefined;
}

/** When a job can next start, and when a stalled or an old job next needs tending. */
export interface Outlook {
  start: number;
  /** Whether that job needs a worker that runs no other. */
  runsAlone: boolean;
  chores: number;
}

const FIRST_IN_LINE =
  `FROM jobs WHERE queue = ? AND state = ${WAITING} ORDER BY rank, turn LIMIT 1`;

const NEXT_WAITING = `SELECT row, token, chosen_id, name, priority, schedule, parent_row,
  attempt, stalls, options, ${PAYLOAD} ${FIRST_IN_LINE}`;

const TAKE = `UPDATE jobs SET state = ${RUNNING}, rank = ?, lease = ?, started_at = ?,
  attempt = attempt + 1, schedule = NULL, dedupe = NULL WHERE row = ?`;

const ANY_DUE = `SELECT 1 FROM jobs WHERE queue = ? AND state = ${DELAYED} AND rank <= ? LIMIT 1`;

const PROMOTE = `UPDATE jobs
  SET state = ${WAITING}, rank = -priority, turn = rank * 1000, run_at = rank
  WHERE row IN (SELECT row FROM jobs WHERE queue = ? AND state = ${DELAYED} AND rank <= ?
    ORDER BY rank LIMIT ${10 * BATCH})`;

const firstRank = (state: number): string =>
  `(SELECT min(rank) FROM jobs WHERE queue = own.queue AND state = ${state})`;

const FIRST_RANKS = `SELECT (SELECT stalls ${FIRST_IN_LINE}) AS stalls,
  ${firstRank(DELAYED)} AS delayed, ${firstRank(RUNNING)} AS running, ${firstRank(DONE)} AS done,
  ${firstRank(FAILED)} AS failed, ${firstRank(CANCELLED)} AS cancelled, ${firstRank(GONE)} AS gone
  FROM (SELECT ? AS queue) AS own`;

type WaitingRow = Omit<Lease, "options"> & { options: string; stalls: number };

/** Takes the next jobs. Without `nextTick` it stops at a job of a schedule, and says so. */
export function takeJobs(scope: Scope, room: Room): { taken: Lease[]; needsTicks: boolean } {
  const { sql, queue, now } = scope;
  if (room.most <= 0) return { taken: [], needsTicks: false };
  if (sql(ANY_DUE).get(queue, now)) {
    countMove(scope, DELAYED, WAITING, sql(PROMOTE).run(queue, now).changes);
  }
  let needsTicks = false;
  const taken = withinRate(scope, (allowed) => {
    const leases: Lease[] = [];
    while (leases.length < Math.min(room.most, allowed, BATCH) && !leases[0]?.runsAlone) {
      const job = sql<WaitingRow>(NEXT_WAITING).get(queue);
      if (!job) break;
      if (job.stalls >= STALLS_TO_RUN_ALONE && (leases.length > 0 || !room.isIdle)) break;
      if (job.schedule !== null) {
        needsTicks = !room.nextTick;
        if (!room.nextTick) break;
        planNextTick(scope, job.schedule, room.nextTick);
      }
      leases.push(take(scope, job, room.expiry));
    }
    return leases;
  });
  return { taken, needsTicks };
}

function take(scope: Scope, job: WaitingRow, expiry: number): Lease {
  const { row, token, chosen_id, name, priority, parent_row, payload } = job;
  const [lease, options] = [newToken(), JSON.parse(job.options)];
  options.attempts ??= Infinity;
  scope.sql(TAKE).run(expiry, lease, scope.now, row);
  countMove(scope, WAITING, RUNNING);
  // deno-fmt-ignore
  return {
    row, token, chosen_id, name, priority, parent_row, payload, lease, options,
    state: RUNNING, schedule: null, has_parts: null,
    attempt: job.attempt + 1, runsAlone: job.stalls >= STALLS_TO_RUN_ALONE,
  };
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

/**
 * Readies a job for a step or for children, and tells whether it is still held. A job that gets
 * this far is not what killed its earlier workers, so those no longer count against it.
 */
export function claimForStep({ sql }: Scope, job: Lease): boolean {
  return sql("UPDATE jobs SET has_parts = 1, stalls = 0 WHERE row = ? AND lease = ?")
    .run(job.row, job.lease).changes > 0;
}

/** Stores how a run ended, if the job is still held, and tells whether that finished it. */
export function storeEnd(scope: Scope, job: Lease, end: RunEnd): boolean {
  if (standingOf(scope, job) !== "held") return false;
  if (end.postponed !== undefined) {
    scope.sql("UPDATE jobs SET attempt = attempt - 1, stalls = 0 WHERE row = ?").run(job.row);
    requeue(scope, job, end.postponed);
    return false;
  }
  const wait = nextAttemptIn(end, job.attempt, job.options);
  if (wait === undefined) finish(scope, job, end.ok ? DONE : FAILED, end);
  else requeue(scope, job, wait, end);
  return wait === undefined;
}

/** Puts a running job ahead of its equals that have stalled more often or have not yet started. */
function putBack(scope: Scope, row: number, stalls: 0 | 1): void {
  scope.sql(
    `UPDATE jobs SET state = ${WAITING}, rank = -priority, turn = stalls, lease = NULL,
     attempt = attempt - 1, stalls = stalls + ? WHERE row = ?`,
  ).run(stalls, row);
  countMove(scope, RUNNING, WAITING);
}

/** Gives up a job that is still held, for another worker to take. */
export function handBack(scope: Scope, job: Lease): void {
  if (standingOf(scope, job) === "held") putBack(scope, job.row, 0);
}

/** Takes the jobs of dead workers from them. */
export function recoverStalled(scope: Scope): void {
  const stalled = scope.sql<JobRow & { stalls: number }>(
    `SELECT ${ROW}, stalls FROM jobs WHERE queue = ? AND state = ${RUNNING} AND rank <= ?`,
  ).all(scope.queue, scope.now);
  for (const job of stalled) {
    if (job.stalls >= MAX_STALLS) finish(scope, job, FAILED, stalledTooOften());
    else putBack(scope, job.row, 1);
  }
}

/** Tells when a worker next has something to write. */
export function lookAhead(scope: Scope, { done, failed }: Retention): Outlook {
  const { sql, queue } = scope;
  const first = sql<Record<string, number | null>>(FIRST_RANKS).get(queue, queue)!;
  const at = (state: string): number => first[state] ?? Infinity;
  const ready = first.stalls === null ? at("delayed") : 0;
  const tooOld = Math.min(
    at("done") + done.age,
    Math.min(at("failed"), at("cancelled")) + failed.age,
  );
  return {
    start: ready === Infinity ? ready : Math.max(ready, nextStartAllowed(scope)),
    runsAlone: (first.stalls ?? 0) >= STALLS_TO_RUN_ALONE,
    chores: Math.min(at("running"), tooOld, at("gone") + GRACE),
  };
}
