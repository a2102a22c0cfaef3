// The statements for recurring jobs. A schedule always has one job that has not started.

import { wrapError } from "../../errors/wrap_error.ts";
import { isClockBehind, tickAfter } from "../_jobs/next_run.ts";
import { cancelled } from "../_jobs/outcome.ts";
import { NEVER } from "../_jobs/states.ts";
import { isSameTiming, type NextTick } from "../_jobs/ticks.ts";
import type { JobRequest, JobSchedule, JobTiming } from "../job_backend.ts";
import { encodeOptions, insert, newToken, requeue } from "./jobs.ts";
import { copyLongPayload, deleteParts, splitPayload, storeLongPayload } from "./parts.ts";
import { drop } from "./retention.ts";
import { DELAYED, encode, GONE, type JobRow, ROW, type Scope, WAITING } from "./schema.ts";
import { countMove } from "./totals.ts";

/** A schedule with its job. */
interface Row extends JobRow {
  key: string;
  timing: string;
  next: number;
  added_at: number | null;
}

const ALL = `SELECT key, timing, next, added_at, ${ROW}
  FROM job_schedules AS schedules JOIN jobs USING (row) WHERE schedules.queue = ?`;

function read({ sql, queue }: Scope, key: string): Row | undefined {
  return sql<Row>(`${ALL} AND key = ?`).get(queue, key);
}

/** Sets or replaces a schedule. Here and below, `key` is JSON. */
export function setSchedule(
  scope: Scope,
  key: string,
  timing: JobTiming,
  job: JobRequest,
  nextTick: NextTick,
): void {
  const { sql, queue, now } = scope;
  const old = read(scope, key);
  if (old && old.next < NEVER && isSameTiming(JSON.parse(old.timing), timing)) {
    return amend(scope, old, job);
  }
  const next = nextTick(timing, now);
  removeSchedule(scope, key);
  const { row } = insert(scope, { ...job, delay: next - now }, { schedule: key });
  sql("INSERT INTO job_schedules VALUES (?, ?, ?, ?, ?)").run(
    queue,
    key,
    encode(timing),
    next,
    row,
  );
}

/** Changes what a schedule's job will run. The job keeps its place among its equals. */
function amend(scope: Scope, old: Row, job: JobRequest): void {
  const { short, long } = splitPayload(job.payload);
  const [name, hasParts] = [JSON.stringify(job.name), long === null ? null : 1];
  deleteParts(scope, old);
  scope.sql(
    `UPDATE jobs SET name = ?, options = ?, short_payload = ?, has_parts = ?, priority = ?,
     rank = CASE state WHEN ${WAITING} THEN ? ELSE rank END WHERE row = ?`,
  ).run(name, encodeOptions(job), short, hasParts, job.priority, -job.priority, old.row);
  if (long !== null) storeLongPayload(scope, old.row, long);
}

/** Removes a schedule and its job, and tells whether there was one. */
export function removeSchedule(scope: Scope, key: string): boolean {
  const old = read(scope, key);
  if (!old) return false;
  scope.sql("DELETE FROM job_schedules WHERE queue = ? AND key = ?").run(scope.queue, key);
  drop(scope, old, encode(cancelled()));
  return true;
}

/** Copies a schedule's job, which is about to start or be cancelled, for the tick after it. */
export function planNextTick(scope: Scope, key: string, nextTick: NextTick): void {
  const { sql, queue, now } = scope;
  const old = read(scope, key)!;
  let next = NEVER;
  try {
    const tick = { timing: JSON.parse(old.timing), next: old.next, plannedAt: old.added_at ?? 0 };
    next = tickAfter(nextTick, tick, now);
  } catch (error) {
    // Such as a time zone that this runtime does not know. The other jobs must go on.
    scope.report(
      wrapError(`Cannot plan schedule ${key}, which stops until it is set again`, error),
    );
  }
  const { lastInsertRowid: row } = sql(
    `INSERT INTO jobs (state, rank, turn, token, added_at, run_at,
       queue, priority, schedule, name, options, short_payload, has_parts)
     SELECT ${DELAYED}, ?, 0, ?, ?, ?,
       queue, priority, schedule, name, options, short_payload, has_parts FROM jobs WHERE row = ?`,
  ).run(next, newToken(), now, next, old.row);
  countMove(scope, GONE, DELAYED);
  if (old.has_parts) copyLongPayload(scope, old.row, row);
  sql("UPDATE job_schedules SET next = ?, row = ? WHERE queue = ? AND key = ?")
    .run(next, row, queue, key);
}

/** After the clock was put back by more than a schedule's interval, lets its next job start. */
export function rewindTicks(scope: Scope): void {
  const { sql, queue, now } = scope;
  for (const job of sql<Row>(`${ALL} AND state = ${DELAYED} AND added_at > ?`).all(queue, now)) {
    const plannedAt = job.added_at!;
    const isFrequent = job.next - plannedAt < plannedAt - now;
    if (isFrequent && isClockBehind(plannedAt, now)) requeue(scope, job, 0);
  }
}

/** Every schedule of the queue. */
export function listSchedules({ sql, queue }: Scope): JobSchedule[] {
  return sql<Row>(ALL).all(queue).map(({ key, name, timing, next }) => ({
    key: JSON.parse(key),
    name: JSON.parse(name),
    ...JSON.parse(timing),
    next,
  }));
}
