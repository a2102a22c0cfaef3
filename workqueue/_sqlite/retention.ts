// The statements that bound the finished jobs.

import type { Bounds, Retention } from "../_jobs/retention.ts";
import { deleteParts } from "./parts.ts";
import { BATCH, CANCELLED, DONE, FAILED, GONE, type JobRow, type Scope } from "./schema.ts";
import { countMove, total } from "./totals.ts";

/** Milliseconds for which a job that is no longer kept can still tell a waiting process its end. */
export const GRACE = 10_000;

type Droppable = Pick<JobRow, "row" | "state" | "has_parts">;

const OLDEST = "SELECT row, state, has_parts, rank, turn FROM jobs WHERE queue = ? AND state =";
const OLDEST_DONE = `${OLDEST} ${DONE} ORDER BY rank, turn LIMIT 1`;
const OLDEST_FAILED = `${OLDEST} ${FAILED} UNION ALL ${OLDEST} ${CANCELLED}
  ORDER BY rank, turn LIMIT 1`;

const DROP = `UPDATE jobs SET state = ${GONE}, rank = ?, chosen_id = NULL, schedule = NULL,
  progress = NULL, short_payload = NULL, has_parts = NULL, outcome = coalesce(?, outcome)
  WHERE row = ?`;

/** Stops keeping a job. An `outcome`, as JSON, replaces its own. */
export function drop(scope: Scope, job: Droppable, outcome: string | null = null): void {
  scope.sql(DROP).run(scope.now, outcome, job.row);
  deleteParts(scope, job);
  countMove(scope, job.state, GONE);
}

/** Drops the oldest finished jobs that are too many and, if `byAge`, those that are too old. */
export function dropFinished(scope: Scope, { done, failed }: Retention, byAge: boolean): void {
  const { sql, queue, now } = scope;
  const trim = (oldest: string, values: string[], kept: number, bounds: Bounds): void => {
    const { count, age } = bounds;
    if (kept <= count && !byAge) return;
    for (let left = kept; left > 0 && kept - left < BATCH; left--) {
      const job = sql<Droppable & { rank: number }>(oldest).get(...values);
      if (!job || (left <= count && job.rank + age > now)) return;
      drop(scope, job);
    }
  };
  trim(OLDEST_DONE, [queue], total(scope, DONE), done);
  trim(OLDEST_FAILED, [queue, queue], total(scope, FAILED) + total(scope, CANCELLED), failed);
}

/** Frees the rows of jobs that were dropped a while ago. */
export function deleteGone({ sql, queue, now }: Scope): void {
  sql(
    `DELETE FROM jobs WHERE row IN
     (SELECT row FROM jobs WHERE queue = ? AND state = ${GONE} AND rank <= ? LIMIT ${10 * BATCH})`,
  ).run(queue, now - GRACE);
}
