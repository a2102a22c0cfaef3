// The statements that store single jobs, and move them from state to state.

import { randomToken } from "../_jobs/random_token.ts";
import { NEVER } from "../_jobs/states.ts";
import type { JobOutcome, JobRequest } from "../job_backend.ts";
import {
  appendRecord,
  deleteParts,
  hasRecords,
  linkChild,
  setChildOutcome,
  splitPayload,
  storeLongPayload,
  unfinishedChildren,
} from "./parts.ts";
import { find } from "./queries.ts";
import {
  DELAYED,
  DONE,
  encode,
  FAILED,
  FOR_CHILDREN,
  GONE,
  idOf,
  type JobRef,
  type JobRow,
  REF,
  ROW,
  type Scope,
  type StoredOptions,
  WAITING,
} from "./schema.ts";
import { countMove } from "./totals.ts";

/**
 * The `turn` of a row that joins a line, for a time, a queue, a state and a rank. It goes by time,
 * so that a delayed job can line up by when it came due, and rises even if the clock is put back.
 */
const NEXT_TURN = `(SELECT max(? * 1000, coalesce(max(turn), 0) + 1) FROM jobs
  WHERE queue = ? AND state = ? AND rank = ?)`;

const INSERT = `INSERT INTO jobs (turn, queue, state, rank, token, chosen_id, priority, schedule,
  name, options, short_payload, has_parts, added_at, run_at, dedupe, parent_row, parent_id)
  VALUES (${NEXT_TURN}, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`;

const MOVE = `UPDATE jobs SET turn = ${NEXT_TURN}, state = ?, rank = ?, lease = NULL`;
const REQUEUE = `${MOVE}, run_at = ?, outcome = coalesce(?, outcome) WHERE row = ?`;
const FINISH = `${MOVE}, outcome = ?, schedule = NULL, dedupe = NULL WHERE row = ?`;

let tokenPrefix: string | undefined;
let tokens = 0;

/** Text that no other call gives, in any process. */
export function newToken(): string {
  return (tokenPrefix ??= randomToken()) + (tokens++).toString(36);
}

/** The state, rank and due time of a job that may start after `delay`. */
function placeOf({ now }: Scope, priority: number, delay: number): [number, number, number] {
  if (delay <= 0) return [WAITING, -priority, now];
  const time = Math.min(now + Math.ceil(delay), NEVER);
  return [DELAYED, time, time];
}

/** The JSON for a job's `options` column. */
export function encodeOptions(
  { attempts, retryDelay, timeout, backoff, meta }: JobRequest,
): string {
  const options: StoredOptions = {
    attempts: attempts === Infinity ? null : attempts,
    retryDelay: Math.min(retryDelay, NEVER),
    timeout,
    backoff,
    meta,
  };
  return JSON.stringify(options);
}

/** Stores a job whose id is free, as a schedule's next job or as a child if `link` says so. */
export function insert(
  scope: Scope,
  job: JobRequest,
  link?: { schedule?: string; parent?: JobRef },
): JobRef {
  const { sql, queue, now } = scope;
  const [state, rank, runAt] = placeOf(scope, job.priority, job.delay);
  const [token, chosen_id, name] = [newToken(), encode(job.id), JSON.stringify(job.name)];
  const { short, long } = splitPayload(job.payload);
  const parent = link?.parent;
  // deno-fmt-ignore
  const { lastInsertRowid: row } = sql(INSERT).run(
    now, queue, state, rank,
    queue, state, rank, token, chosen_id, job.priority, link?.schedule ?? null,
    name, encodeOptions(job), short, long === null ? null : 1, now, runAt, encode(job.dedupe),
    parent?.row ?? null, encode(parent && idOf(parent)),
  );
  countMove(scope, GONE, state);
  if (long !== null) storeLongPayload(scope, row, long);
  const added = { row, token, chosen_id, name };
  if (parent) linkChild(scope, parent.row, added);
  return added;
}

/** Stores a job, unless another has its id or its dedupe key, and gives the one that is stored. */
export function add(scope: Scope, job: JobRequest): JobRef {
  let existing: JobRef | undefined = job.id === undefined ? undefined : find(scope, job.id);
  if (job.dedupe !== undefined) {
    existing ??= scope.sql<JobRef>(`SELECT ${REF} FROM jobs WHERE queue = ? AND dedupe = ?`)
      .get(scope.queue, encode(job.dedupe));
  }
  return existing ?? insert(scope, job);
}

/** Lines a job up for its next run. An `outcome` replaces that of its last attempt. */
export function requeue(
  scope: Scope,
  job: JobRow,
  wait: number | "children",
  outcome?: JobOutcome,
): void {
  const { sql, queue, now } = scope;
  const [state, rank, runAt] = wait === "children" && unfinishedChildren(scope, job.row, 1)[0]
    ? [DELAYED, FOR_CHILDREN, null]
    : placeOf(scope, job.priority, wait === "children" ? 0 : wait);
  sql(REQUEUE).run(now, queue, state, rank, state, rank, runAt, encode(outcome), job.row);
  countMove(scope, job.state, state);
}

/** Ends a job as done, failed or cancelled. The parent of a last child becomes ready. */
export function finish(scope: Scope, job: JobRow, state: number, outcome: JobOutcome): void {
  const { sql, queue, now } = scope;
  const text = encode(outcome);
  sql(FINISH).run(now, queue, state, now, state, now, text, job.row);
  countMove(scope, job.state, state);
  if (job.parent_row === null || !setChildOutcome(scope, job, text)) return;
  if (unfinishedChildren(scope, job.parent_row, 1).length > 0) return;
  const parent = sql<JobRow>(`SELECT ${ROW} FROM jobs WHERE row = ? AND state = ? AND rank = ?`)
    .get(job.parent_row, DELAYED, FOR_CHILDREN);
  if (parent) requeue(scope, parent, 0);
}

/** Gives a failed job all its attempts again. */
export function retry(scope: Scope, id: string, instance: string | undefined): boolean {
  const job = find(scope, id, instance);
  if (job?.state !== FAILED) return false;
  scope.sql(
    "UPDATE jobs SET attempt = 0, stalls = 0, outcome = NULL, started_at = NULL WHERE row = ?",
  ).run(job.row);
  requeue(scope, job, 0);
  if (job.parent_row !== null) setChildOutcome(scope, job, null);
  return true;
}

/** See `JobConnection.runNow`. */
export function runNow(scope: Scope, id: string, record: string): boolean {
  const job = find(scope, id);
  if (job?.state !== DELAYED || job.rank <= scope.now || job.rank === FOR_CHILDREN) return false;
  if (hasRecords(scope, job.row)) appendRecord(scope, job.row, record);
  requeue(scope, job, 0);
  return true;
}

/** See `JobConnection.remove`. */
export function remove(scope: Scope, id: string): boolean {
  const job = find(scope, id);
  if (!job || job.state < DONE) return false;
  scope.sql("DELETE FROM jobs WHERE row = ?").run(job.row);
  deleteParts(scope, job);
  countMove(scope, job.state, GONE);
  return true;
}
