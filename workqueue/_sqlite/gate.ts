// The statements that keep jobs from starting: the pause, and the rate limit, which allows at most
// `count` starts in any span of `interval`.

import type { JobRateLimit } from "../job_backend.ts";
import { infoOf, type Scope } from "./schema.ts";

/** Stores the limit. The starts so far still count, so a restart gains nothing. */
export function setRate({ sql, queue }: Scope, { count, interval }: JobRateLimit): void {
  sql(
    `INSERT INTO job_queue_info (queue, rate_count, rate_interval) VALUES (?, ?, ?)
     ON CONFLICT (queue) DO UPDATE
     SET rate_count = excluded.rate_count, rate_interval = excluded.rate_interval`,
  ).run(queue, count === Infinity ? null : count, interval);
}

/** Stores whether the queue is paused. */
export function setPaused({ sql, queue }: Scope, paused: boolean): void {
  sql(
    `INSERT INTO job_queue_info (queue, paused) VALUES (?, ?)
     ON CONFLICT (queue) DO UPDATE SET paused = excluded.paused`,
  ).run(queue, Number(paused));
}

/** Whether the queue is paused. */
export function isPaused(scope: Scope): boolean {
  return infoOf(scope)?.paused === 1;
}

/** After the clock was put back, counts the starts that now lie in the future as made just now. */
export function rewindStarts({ sql, queue, now }: Scope): void {
  sql("UPDATE job_starts SET time = ? WHERE queue = ? AND time > ?").run(now, queue, now);
}

/** Calls `start` with how many jobs may start now, and counts those that it gives. */
export function withinRate<T>(scope: Scope, start: (allowed: number) => T[]): T[] {
  const { sql, queue, now } = scope;
  const info = infoOf(scope);
  if (info?.paused) return [];
  if (!info?.rate_count) return start(Infinity);
  const { changes: expired } = sql("DELETE FROM job_starts WHERE queue = ? AND time < ?")
    .run(queue, now - info.rate_interval);
  const starts = info.starts - expired;
  const started = start(info.rate_count - starts);
  for (const _ of started) sql("INSERT INTO job_starts VALUES (?, ?)").run(queue, now);
  sql("UPDATE job_queue_info SET starts = ? WHERE queue = ?").run(starts + started.length, queue);
  return started;
}

/** The time before which no job may start. */
export function nextStartAllowed(scope: Scope): number {
  const info = infoOf(scope);
  if (info?.paused) return Infinity;
  if (!info?.rate_count || info.starts < info.rate_count) return 0;
  const { oldest } = scope.sql<{ oldest: number }>(
    "SELECT min(time) AS oldest FROM job_starts WHERE queue = ?",
  ).get(scope.queue)!;
  return oldest + info.rate_interval + 1;
}
