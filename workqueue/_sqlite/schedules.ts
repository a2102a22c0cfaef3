// The statements for recurring jobs. A schedule always has one job that has not started.

import { cancelled } from "../_jobs/outcome.ts";
import { isSameTiming, type NextTick } from "../_jobs/ticks.ts";
import type { JobRequest, JobSchedule, JobTiming } from "../job_backend.ts";
import { add, newToken } from "./jobs.ts";
import { DELAYED, encode, GONE, type Scope } from "./schema.ts";

interface Row {
  timing: string;
  next: number;
  row: number;
}

function read({ sql, queue }: Scope, key: string): Row | undefined {
  return sql<Row>("SELECT timing, next, row FROM job_schedules WHERE queue = ? AND key = ?")
    .get(queue, key);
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
  const next = old && isSameTiming(JSON.parse(old.timing), timing)
    ? old.next
    : nextTick(timing, now);
  removeSchedule(scope, key);
  const { row } = add(scope, { ...job, delay: next - now }, key);
  sql("INSERT INTO job_schedules VALUES (?, ?, ?, ?, ?)").run(
    queue,
    key,
    encode(timing),
    next,
    row,
  );
}

/** Removes a schedule and its job, and tells whether there was one. */
export function removeSchedule(scope: Scope, key: string): boolean {
  const { sql, queue, now } = scope;
  const old = read(scope, key);
  if (!old) return false;
  sql("DELETE FROM job_schedules WHERE queue = ? AND key = ?").run(queue, key);
  sql(
    `UPDATE jobs SET state = ${GONE}, rank = ?, schedule = NULL, payload = NULL, outcome = ?
     WHERE row = ?`,
  ).run(now, encode(cancelled()), old.row);
  return true;
}

/** Copies a schedule's job, which is about to start or be cancelled, for the tick after it. */
export function planNextTick(scope: Scope, key: string, nextTick: NextTick): void {
  const { sql, queue, now } = scope;
  const old = read(scope, key)!;
  const next = nextTick(JSON.parse(old.timing), Math.max(now, old.next), old.next);
  const { lastInsertRowid: row } = sql(
    `INSERT INTO jobs (queue, state, rank, turn, token, priority, schedule, name, options, payload)
     SELECT queue, ${DELAYED}, ?, 0, ?, priority, schedule, name, options, payload
     FROM jobs WHERE row = ?`,
  ).run(next, newToken(), old.row);
  sql("UPDATE job_schedules SET next = ?, row = ? WHERE queue = ? AND key = ?")
    .run(next, row, queue, key);
}

/** Every schedule of the queue. */
export function listSchedules({ sql, queue }: Scope): JobSchedule[] {
  return sql<Row & { key: string; name: string }>(
    "SELECT key, name, timing, next FROM job_schedules AS s JOIN jobs USING (row) WHERE s.queue = ?",
  ).all(queue).map(({ key, name, timing, next }) => ({
    key: JSON.parse(key),
    name: JSON.parse(name),
    ...JSON.parse(timing),
    next,
  }));
}
