// The statements that bound the finished jobs.

import { countKept } from "./jobs.ts";
import { CANCELLED, DONE, FAILED, GONE, type Scope } from "./schema.ts";

/** How many finished jobs are kept, and for how many milliseconds. */
export interface Retention {
  count: number;
  age: number;
}

/** Milliseconds for which a job that is no longer kept can still tell a waiting process its end. */
export const GRACE = 10_000;

/** The most rows that one statement changes, so that a backlog does not block the event loop. */
export const BATCH = 1000;

const OLDEST = "SELECT row, state, rank, turn FROM jobs WHERE queue = ?1 AND state =";
const OLDEST_DONE = `${OLDEST} ${DONE} ORDER BY rank, turn LIMIT 1`;
const OLDEST_UNDONE = `${OLDEST} ${FAILED} UNION ALL ${OLDEST} ${CANCELLED}
  ORDER BY rank, turn LIMIT 1`;

const DROP = `UPDATE jobs
  SET state = ${GONE}, rank = ?, chosen_id = NULL, progress = NULL, payload = NULL WHERE row = ?`;

/** Drops the oldest finished jobs that are beyond the bounds. */
export function dropFinished(scope: Scope, { count, age }: Retention): void {
  const { sql, queue, now } = scope;
  const kept = sql<{ done: number; undone: number }>(
    "SELECT done, undone FROM job_queues WHERE queue = ?",
  ).get(queue);
  const drop = (oldest: string, total = 0): void => {
    if (total <= count && age === Infinity) return;
    for (let left = total; left > 0 && total - left < BATCH; left--) {
      const job = sql<{ row: number; state: number; rank: number }>(oldest).get(queue);
      if (!job || (left <= count && job.rank + age > now)) return;
      sql(DROP).run(now, job.row);
      countKept(scope, job.state, -1);
    }
  };
  drop(OLDEST_DONE, kept?.done);
  drop(OLDEST_UNDONE, kept?.undone);
}

/** Frees the rows of jobs that were dropped a while ago. */
export function deleteGone({ sql, queue, now }: Scope): void {
  sql(
    `DELETE FROM jobs WHERE row IN
     (SELECT row FROM jobs WHERE queue = ? AND state = ${GONE} AND rank <= ? LIMIT ${10 * BATCH})`,
  ).run(queue, now - GRACE);
}
