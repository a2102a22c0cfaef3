// What BullMQ has no call for, as SQL on its private tables. No other module knows them. In every
// statement, $1 is the queue.
//
// The statements assume this of BullMQ:
// - The table `job` has a row for each job, with the columns that are named here. `state` is one of
//   waiting, delayed, waiting-children, active, completed and failed. A worker takes the waiting job
//   with the lowest `priority` and `seq`, and holds it by `lock_token` until `locked_until_ms`.
// - Deleting a job's row deletes its log, and leaves its outcome with its parent.
// - The function `add_job` takes the arguments below, and gives the id of the job that it added or
//   that has the deduplication id.
// - The table `scheduler` has a row for each scheduler. Its next job is repeat:<id>:<next_run_ms>.
// - The table `event` has the `returnvalue` or `failedReason` of each job that ended.

import type { JobState } from "../../job_backend.ts";

/** Needs $2, the time, and $3, the reason of a cancelled job. */
const STATE = `CASE
  WHEN state = 'completed' THEN 'done'
  WHEN opts ? 'cancelled' OR failed_reason = $3 THEN 'cancelled'
  WHEN state = 'failed' THEN 'failed'
  WHEN state = 'active' THEN 'running'
  WHEN state = 'waiting-children' OR (state = 'delayed' AND process_at_ms > $2) THEN 'delayed'
  ELSE 'waiting' END`;

const LISTED = `id, name, added_at_ms::float8 AS "addedAt", opts::text`;

const LATEST_FIRST = "finished_at_ms DESC, seq DESC";

/** For each state, the parts of the table that hold its jobs, and the order of those jobs. */
const LISTS: Record<JobState, [parts: string[], order: string]> = {
  delayed: [
    ["state = 'delayed'", "state = 'waiting-children'"],
    "due, seq",
  ],
  waiting: [["state = 'waiting'", "state = 'delayed' AND process_at_ms <= $2"], "priority, seq"],
  running: [["state = 'active'"], "seq"],
  done: [["state = 'completed'"], LATEST_FIRST],
  failed: [["state = 'failed'"], LATEST_FIRST],
  cancelled: [["state = 'failed'", "state NOT IN ('completed', 'failed')"], LATEST_FIRST],
};

/** $2 the jobs, $3 the time. BullMQ's own bulk call creates two temporary tables each time. */
export const ADD = `
SELECT add_job($1, job #>> '{opts,jobId}', job ->> 'name', job -> 'data', job -> 'opts',
  (job #>> '{opts,priority}')::integer, COALESCE((job #>> '{opts,delay}')::bigint, 0), $3::bigint,
  COALESCE((job #>> '{opts,attempts}')::integer, 1),
  job #>> '{opts,parent,queue}', job #>> '{opts,parent,id}', $1 || ':' || (job #>> '{opts,parent,id}'),
  job #>> '{opts,deduplication,id}', NULL, false) AS id
FROM jsonb_array_elements($2::jsonb) AS job`;

/** $2 the time, $3 the reason of a cancelled job, $4 the ids, $5 the detail. */
export const READ = `
SELECT job.* FROM unnest($4::text[]) AS wanted, LATERAL (
  SELECT ${LISTED}, ${STATE} AS state, state = 'waiting-children' AS "waitsForChildren",
    attempts_made AS "attemptsMade", attempts_started AS "attemptsStarted",
    CASE WHEN state = 'delayed' THEN process_at_ms::float8 END AS "dueAt",
    processed_at_ms::float8 AS "startedAt", finished_at_ms::float8 AS "finishedAt",
    CASE WHEN state = 'completed' THEN return_value::text ELSE failed_reason END AS outcome,
    CASE WHEN $5 <> 'state' THEN progress::text END AS progress,
    CASE WHEN $5 = 'all' THEN data::text END AS data
  -- The limit holds the planner to the key, whatever it believes of a table that grows fast.
  FROM job WHERE queue = $1 AND id = wanted LIMIT 1
) AS job`;

/** $2 the time, $3 the reason of a cancelled job, $4 the name or null, $5 the offset, $6 the limit. */
export function list(state: JobState): string {
  const [parts, order] = LISTS[state];
  // Each part is sorted by itself, which lets its index serve.
  const sorted = parts.map((part) =>
    `(SELECT *, ${part.includes("children") ? "NULL::bigint" : "process_at_ms"} AS due FROM job
    WHERE queue = $1 AND ${part} AND ${STATE} = '${state}' AND ($4::text IS NULL OR name = $4)
    ORDER BY ${order} LIMIT $5::bigint + $6::bigint)`
  );
  return `SELECT ${LISTED} FROM (${sorted.join(" UNION ALL ")}) AS job
    ORDER BY ${order} OFFSET $5 LIMIT $6`;
}

/** $2 the time, $3 the reason of a cancelled job. */
export const COUNTS = `SELECT ${STATE} AS state, count(*) FROM job WHERE queue = $1 GROUP BY 1`;

/** $2 the id, $3 when it was added, $4 the lock's token, $5 its end. Gives a row on success. */
export const MARK_CANCELLED = `
UPDATE job SET state = 'active', lock_token = $4, locked_until_ms = $5,
  opts = opts || jsonb_build_object('cancelled',
    GREATEST(attempts_made + (state = 'active')::integer, LEAST(attempts_started, 1)))
WHERE queue = $1 AND id = $2 AND added_at_ms = $3
  AND state NOT IN ('completed', 'failed') AND NOT opts ? 'cancelled' RETURNING 1`;

/** $2 the reason of a cancelled job. Release 1.1 does not mark the jobs that it cancels. */
export const MARK_OLDER_CANCELLED = `
UPDATE job SET
  opts = opts || jsonb_build_object('cancelled', GREATEST(attempts_made, LEAST(attempts_started, 1)))
WHERE queue = $1 AND state = 'failed' AND failed_reason = $2 AND NOT opts ? 'cancelled'`;

/** $2 the id. Gives a row on success. BullMQ's own call refuses every job that a scheduler made. */
export const REMOVE = `
DELETE FROM job WHERE queue = $1 AND id = $2 AND state IN ('completed', 'failed') RETURNING 1`;

/** $2 BullMQ's state, $3 the time up to which jobs go, $4 the count to keep. */
export const PRUNE = `
DELETE FROM job WHERE queue = $1 AND state = $2::job_state AND id = ANY (ARRAY(
  SELECT id FROM job WHERE queue = $1 AND state = $2::job_state AND finished_at_ms <= $3
  UNION ALL (
    SELECT id FROM job WHERE queue = $1 AND state = $2::job_state ORDER BY ${LATEST_FIRST} OFFSET $4
  )
))`;

/** $2 the scheduler or job. BullMQ reads a scheduler and then writes it, with no lock between. */
export const LOCK = "SELECT pg_advisory_xact_lock(hashtext('haversack:' || $1), hashtext($2))";

/**
 * $2 the scheduler, $3 the time. After missed ticks, BullMQ puts the next at the start of the coming
 * interval plus the offset. That passes over a tick still due in this one, unless the offset is negative.
 */
export const ALIGN_SCHEDULER = `
UPDATE scheduler SET offset_ms = next_run_ms % every_ms -
  CASE WHEN next_run_ms % every_ms > $3::bigint % every_ms THEN every_ms ELSE 0 END
WHERE queue = $1 AND scheduler_id = $2 AND every_ms IS NOT NULL`;

/** $2 the scheduler, $3 to $5 its cron, zone and interval, $6 to $8 the name, data and options. */
export const AMEND_SCHEDULE = `
WITH amended AS (
  UPDATE job SET name = $6, data = $7::jsonb,
    opts = (opts - 'attempts' - 'backoff') || $8::jsonb,
    priority = ($8::jsonb ->> 'priority')::integer,
    max_attempts = COALESCE(($8::jsonb ->> 'attempts')::integer, 1)
  WHERE queue = $1 AND attempts_started = 0 AND state IN ('delayed', 'waiting') AND id = (
    SELECT 'repeat:' || scheduler_id || ':' || next_run_ms FROM scheduler
    WHERE queue = $1 AND scheduler_id = $2
      AND (pattern, tz, every_ms) IS NOT DISTINCT FROM ($3::text, $4::text, $5::bigint)
  ) RETURNING id
)
UPDATE scheduler SET name = $6, template_data = $7::jsonb, template_opts = $8::jsonb
FROM amended WHERE queue = $1 AND scheduler_id = $2 RETURNING 1`;

/** $2 the scheduler. Gives a row if there was one. */
export const REMOVE_SCHEDULE = `
WITH removed AS (
  DELETE FROM scheduler WHERE queue = $1 AND scheduler_id = $2
  RETURNING 'repeat:' || scheduler_id || ':' || next_run_ms AS id
), dropped AS (
  DELETE FROM job WHERE queue = $1 AND id = (SELECT id FROM removed)
    AND attempts_started = 0 AND state IN ('delayed', 'waiting')
)
SELECT FROM removed`;

/** $2 the ids. */
export const FIND_ENDS = `
SELECT DISTINCT ON (1) data ->> 'jobId' AS id, event = 'completed' AS ok,
  COALESCE(data ->> 'returnvalue', data ->> 'failedReason') AS outcome
FROM event WHERE queue = $1 AND event IN ('completed', 'failed') AND data ->> 'jobId' = ANY ($2)
ORDER BY 1, event.id DESC`;

/** $2 the last event to remove. */
export const TRIM_EVENTS = `
WITH trimmed AS (DELETE FROM event WHERE queue = $1 AND id <= $2)
SELECT COALESCE(max(id), 0)::text AS mark FROM event WHERE queue = $1`;
