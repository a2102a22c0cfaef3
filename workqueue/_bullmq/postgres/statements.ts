// What BullMQ has no call for, on its own tables. $1 is always the queue.

import type { JobState } from "../../job_backend.ts";

/** Needs $2, the time, and $3, the reason of a cancelled job. */
const STATE = `CASE
  WHEN state = 'completed' THEN 'done'
  WHEN state = 'failed' AND failed_reason = $3 THEN 'cancelled'
  WHEN state = 'failed' THEN 'failed'
  WHEN state = 'active' THEN 'running'
  WHEN state = 'delayed' AND process_at_ms > $2 THEN 'delayed'
  ELSE 'waiting' END`;

const LATEST_FIRST = "finished_at_ms DESC, seq DESC";

/** For each state, BullMQ's states that hold its jobs, which lets an index serve, and their order. */
const LISTS: Record<JobState, [states: string, order: string]> = {
  delayed: ["state = 'delayed'", "process_at_ms, seq"],
  waiting: ["(state = 'waiting' OR state = 'delayed')", "priority, seq"],
  running: ["state = 'active'", "seq"],
  done: ["state = 'completed'", LATEST_FIRST],
  failed: ["state = 'failed'", LATEST_FIRST],
  cancelled: ["state = 'failed'", LATEST_FIRST],
};

/** $2 the jobs, $3 the time. BullMQ's own bulk call creates two temporary tables each time. */
export const ADD = `
SELECT count(add_job($1, job #>> '{opts,jobId}', job ->> 'name', job -> 'data', job -> 'opts',
  (job #>> '{opts,priority}')::integer, COALESCE((job #>> '{opts,delay}')::bigint, 0), $3::bigint,
  COALESCE((job #>> '{opts,attempts}')::integer, 1), NULL, NULL, NULL, NULL, NULL, false))
FROM jsonb_array_elements($2::jsonb) AS job`;

/** $2 the time, $3 the reason of a cancelled job, $4 the ids, $5 whether to give the progress. */
export const READ = `
SELECT job.* FROM unnest($4::text[]) AS wanted, LATERAL (
  SELECT id, ${STATE} AS state, name, added_at_ms::float8 AS "addedAt",
    attempts_made AS "attemptsMade", attempts_started AS "attemptsStarted",
    CASE WHEN state = 'completed' THEN return_value::text ELSE failed_reason END AS outcome,
    CASE WHEN $5 THEN progress::text END AS progress
  -- The limit holds the planner to the key, whatever it believes of a table that grows fast.
  FROM job WHERE queue = $1 AND id = wanted LIMIT 1
) AS job`;

/** $2 the time, $3 the reason of a cancelled job, $4 the limit. */
export function list(state: JobState): string {
  const [states, order] = LISTS[state];
  return `SELECT id, name FROM job WHERE queue = $1 AND ${states} AND ${STATE} = '${state}'
    ORDER BY ${order} LIMIT $4`;
}

/** $2 the time, $3 the reason of a cancelled job. */
export const COUNTS = `SELECT ${STATE} AS state, count(*) FROM job WHERE queue = $1 GROUP BY 1`;

/** $2 the time, $3 the reason, $4 the id. Gives a row if it took effect. */
export const CANCEL = `
WITH cancelled AS (
  UPDATE job SET state = 'failed', failed_reason = $3, finished_at_ms = $2, deferred_failure = NULL,
    attempts_made = attempts_made + (state = 'active')::integer,
    lock_token = NULL, locked_until_ms = NULL
  WHERE queue = $1 AND id = $4 AND state NOT IN ('completed', 'failed') RETURNING id
)
SELECT publish_event($1, 'failed', jsonb_build_object('jobId', id, 'failedReason', $3::text))
FROM cancelled`;

/** $2 BullMQ's state, $3 the time up to which jobs go, $4 the count to keep. */
export const PRUNE = `
DELETE FROM job WHERE queue = $1 AND state = $2::job_state AND id = ANY (ARRAY(
  SELECT id FROM job WHERE queue = $1 AND state = $2::job_state AND finished_at_ms <= $3
  UNION ALL (
    SELECT id FROM job WHERE queue = $1 AND state = $2::job_state ORDER BY ${LATEST_FIRST} OFFSET $4
  )
))`;

/** $2 the scheduler. BullMQ reads a scheduler and then writes it, with no lock between. */
export const LOCK_SCHEDULER =
  "SELECT pg_advisory_xact_lock(hashtext('haversack:' || $1), hashtext($2))";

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
