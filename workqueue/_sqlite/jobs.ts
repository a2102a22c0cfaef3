// The statements that store, find and move single jobs.

import { randomToken } from "../_jobs/random_token.ts";
import { STATES, toStatus } from "../_jobs/states.ts";
import type { JobOutcome, JobRequest, JobState, JobStatus } from "../job_backend.ts";
import {
  decode,
  DELAYED,
  DONE,
  encode,
  FAILED,
  GONE,
  type JobRef,
  REF,
  type Scope,
  type StoredOptions,
  WAITING,
} from "./schema.ts";

/** A job as a look-up finds it. */
export interface FoundJob extends JobRef {
  state: number;
  rank: number;
  attempt: number;
  schedule: string | null;
  progress: string | null;
  outcome: string | null;
}

const NEVER = Number.MAX_SAFE_INTEGER;

/**
 * For the queue ?1, the state ?2, the rank ?3 and the time ?4. It goes by time, so that a delayed
 * job can line up by when it came due, and rises even if the clock is put back.
 */
const NEXT_TURN = `(SELECT max(?4 * 1000, coalesce(max(turn), 0) + 1) FROM jobs
  WHERE queue = ?1 AND state = ?2 AND rank = ?3)`;

const INSERT = `INSERT INTO jobs
  (queue, state, rank, turn, token, chosen_id, priority, schedule, name, options, payload)
  VALUES (?1, ?2, ?3, ${NEXT_TURN}, ?5, ?6, ?7, ?8, ?9, ?10, ?11)`;

const MOVE = `UPDATE jobs SET state = ?2, rank = ?3, turn = ${NEXT_TURN},
  outcome = ?5, lease = NULL, schedule = NULL, payload = CASE WHEN ?6 THEN payload END
  WHERE row = ?7`;

const FOUND = `SELECT ${REF}, state, rank, attempt, schedule, progress, outcome FROM jobs`;

let tokenPrefix: string | undefined;
let tokens = 0;

/** Text that no other call gives, in any process. */
export function newToken(): string {
  return (tokenPrefix ??= randomToken()) + (tokens++).toString(36);
}

/** The state and rank of a job that may start after `delay`. */
function placeOf({ now }: Scope, priority: number, delay: number): [state: number, rank: number] {
  return delay > 0 ? [DELAYED, Math.min(now + Math.ceil(delay), NEVER)] : [WAITING, -priority];
}

/** Stores a job, unless its id is taken, and gives the one that has the id. */
export function add(scope: Scope, job: JobRequest, schedule: string | null = null): JobRef {
  const existing = job.id === undefined ? undefined : find(scope, job.id);
  if (existing) return existing;
  const { priority, attempts, retryDelay, timeout, backoff } = job;
  const options: StoredOptions = {
    attempts: attempts === Infinity ? null : attempts,
    retryDelay: Math.min(retryDelay, NEVER),
    timeout,
    backoff,
  };
  const [state, rank] = placeOf(scope, priority, job.delay);
  const [token, chosen_id, name] = [newToken(), encode(job.id), JSON.stringify(job.name)];
  const { lastInsertRowid: row } = scope.sql(INSERT).run(
    scope.queue,
    state,
    rank,
    scope.now,
    token,
    chosen_id,
    priority,
    schedule,
    name,
    encode(options),
    encode(job.payload),
  );
  return { row, token, chosen_id, name };
}

/** Looks a job up by the id that users know. */
export function find({ sql, queue }: Scope, id: string): FoundJob | undefined {
  const chosen = sql<FoundJob>(`${FOUND} WHERE queue = ? AND chosen_id = ?`).get(queue, encode(id));
  const generated = chosen ? null : /^([1-9]\d{0,14})-(\w+)$/.exec(id);
  if (!generated) return chosen;
  return sql<FoundJob>(
    `${FOUND} WHERE row = ? AND token = ? AND queue = ? AND chosen_id IS NULL AND state < ${GONE}`,
  ).get(Number(generated[1]), generated[2]!, queue);
}

/** What users are told of a job. */
export function statusOf({ now }: Scope, job: FoundJob): JobStatus {
  const outcome = decode<JobOutcome>(job.outcome);
  return toStatus({
    state: STATES[job.state === DELAYED && job.rank <= now ? WAITING : job.state]!,
    attempt: job.attempt,
    progress: decode(job.progress),
    error: outcome?.ok === false ? outcome.error : undefined,
  });
}

/** Lines a job up for another attempt. `outcome` is that of the last. */
export function requeue(
  scope: Scope,
  job: { row: number; priority: number },
  delay: number,
  outcome: JobOutcome | undefined,
): void {
  const [state, rank] = placeOf(scope, job.priority, delay);
  scope.sql(MOVE).run(scope.queue, state, rank, scope.now, encode(outcome), 1, job.row);
}

/** Ends a job as done, failed or cancelled. */
export function finish(scope: Scope, row: number, state: number, outcome: JobOutcome): void {
  const { sql, queue, now } = scope;
  // Only a failed job can run again, and so needs its payload.
  sql(MOVE).run(queue, state, now, now, encode(outcome), Number(state === FAILED), row);
  countKept(scope, state, 1);
}

/** Gives a failed job all its attempts again. */
export function retry(scope: Scope, id: string): boolean {
  const job = find(scope, id);
  if (job?.state !== FAILED) return false;
  const reset = scope.sql<{ row: number; priority: number }>(
    "UPDATE jobs SET attempt = 0, stalls = 0 WHERE row = ? RETURNING row, priority",
  ).all(job.row)[0]!;
  requeue(scope, reset, 0, undefined);
  countKept(scope, FAILED, -1);
  return true;
}

/** Notes that `change` more jobs are in a finished `state`. */
export function countKept({ sql, queue }: Scope, state: number, change: number): void {
  sql(
    `INSERT INTO job_queues (queue, done, undone) VALUES (?1, ?2, ?3)
     ON CONFLICT (queue) DO UPDATE SET done = done + ?2, undone = undone + ?3`,
  ).run(queue, state === DONE ? change : 0, state === DONE ? 0 : change);
}

/** A delayed job that is due counts as waiting, though only a worker moves it there. */
export function list({ sql, queue, now }: Scope, name: JobState, limit: number): JobRef[] {
  const state = STATES.indexOf(name);
  const most = Math.min(limit, NEVER);
  if (state === WAITING) {
    return sql<JobRef>(
      `SELECT ${REF}, rank, turn FROM jobs WHERE queue = ?1 AND state = ${WAITING}
       UNION ALL
       SELECT ${REF}, -priority, rank * 1000 FROM jobs
       WHERE queue = ?1 AND state = ${DELAYED} AND rank <= ?2
       ORDER BY rank, turn, row LIMIT ?3`,
    ).all(queue, now, most);
  }
  const order = state >= DONE ? "rank DESC, turn DESC" : "rank, turn";
  return sql<JobRef>(
    `SELECT ${REF} FROM jobs WHERE queue = ? AND state = ? AND rank > ? ORDER BY ${order} LIMIT ?`,
  ).all(queue, state, state === DELAYED ? now : -1, most);
}

/** In one statement, so that no job is counted twice. */
export function counts({ sql, queue, now }: Scope): Record<JobState, number> {
  const inState = (state: number): string =>
    `SELECT count(*) FROM jobs WHERE queue = ?1 AND state = ${state}`;
  const { due, ...counted } = sql<Record<JobState | "due", number>>(
    `SELECT (${inState(DELAYED)} AND rank <= ?2) AS due,
     ${STATES.map((name, state) => `(${inState(state)}) AS ${name}`).join(", ")}`,
  ).get(queue, now)!;
  return { ...counted, delayed: counted.delayed - due, waiting: counted.waiting + due };
}
