// The statements of the rate limit: at most `count` starts in any span of `interval`.

import type { JobRateLimit } from "../job_backend.ts";
import type { Scope } from "./schema.ts";

interface Row {
  count: number;
  interval: number;
  starts: number;
}

function read({ sql, queue }: Scope): Row | undefined {
  return sql<Row>(
    `SELECT rate_count AS count, rate_interval AS interval, starts FROM job_queues
     WHERE queue = ? AND rate_count IS NOT NULL`,
  ).get(queue);
}

/** Stores the limit. The starts so far still count, so a restart gains nothing. */
export function setRate({ sql, queue }: Scope, { count, interval }: JobRateLimit): void {
  sql(
    `INSERT INTO job_queues (queue, rate_count, rate_interval) VALUES (?1, ?2, ?3)
     ON CONFLICT (queue) DO UPDATE SET rate_count = ?2, rate_interval = ?3`,
  ).run(queue, count === Infinity ? null : count, interval);
}

/** Calls `start` with how many jobs may start now, and counts those that it gives. */
export function withinRate<T>(scope: Scope, start: (allowed: number) => T[]): T[] {
  const { sql, queue, now } = scope;
  const rate = read(scope);
  if (!rate) return start(Infinity);
  const { changes: expired } = sql("DELETE FROM job_starts WHERE queue = ? AND time < ?")
    .run(queue, now - rate.interval);
  const starts = rate.starts - expired;
  const started = start(rate.count - starts);
  for (const _ of started) sql("INSERT INTO job_starts VALUES (?, ?)").run(queue, now);
  sql("UPDATE job_queues SET starts = ? WHERE queue = ?").run(starts + started.length, queue);
  return started;
}

/** The time before which no job may start. */
export function nextStartAllowed(scope: Scope): number {
  const rate = read(scope);
  if (!rate || rate.starts < rate.count) return 0;
  const { oldest } = scope.sql<{ oldest: number }>(
    "SELECT min(time) AS oldest FROM job_starts WHERE queue = ?",
  ).get(scope.queue)!;
  return oldest + rate.interval + 1;
}
