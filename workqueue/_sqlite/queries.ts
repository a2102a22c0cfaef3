// The statements that find jobs, and tell callers about them.

import { shownAttempt, STATES, toStatus } from "../_jobs/states.ts";
import type { JobOutcome, JobQuery, JobRecord, JobStatus } from "../job_backend.ts";
import { readRecords } from "./parts.ts";
import {
  decode,
  DELAYED,
  DONE,
  encode,
  FOR_CHILDREN,
  GONE,
  idOf,
  type JobRef,
  type JobRow,
  PAYLOAD,
  REF,
  ROW,
  type Scope,
  type StoredOptions,
  WAITING,
} from "./schema.ts";

/** A job as a look-up finds it. */
export interface FoundJob extends JobRow {
  rank: number;
}

interface StatusRow extends FoundJob {
  attempt: number;
  started_at: number | null;
  progress: string | null;
  outcome: string | null;
}

interface RecordRow extends StatusRow {
  turn: number;
  options: string;
  payload: string | null;
  parent_id: string | null;
  added_at: number | null;
  run_at: number | null;
}

const FOUND = `${ROW}, rank`;
const STATUS = `${FOUND}, attempt, started_at, progress, outcome`;
const RECORD = `${STATUS}, turn, options, parent_id, added_at, run_at, ${PAYLOAD}`;

function select<Row extends JobRef>(
  { sql, queue }: Scope,
  columns: string,
  id: string,
  instance?: string,
): Row | undefined {
  let job = sql<Row>(`SELECT ${columns} FROM jobs WHERE queue = ? AND chosen_id = ?`)
    .get(queue, encode(id));
  const generated = job ? null : /^([1-9]\d{0,14})-(\w+)$/.exec(id);
  if (generated) {
    job = sql<Row>(
      `SELECT ${columns} FROM jobs
       WHERE row = ? AND token = ? AND queue = ? AND chosen_id IS NULL AND state < ${GONE}`,
    ).get(Number(generated[1]), generated[2]!, queue);
  }
  return instance === undefined || job?.token === instance ? job : undefined;
}

/** Looks a job up by the id that users know. Its `instance` is its token. */
export function find(scope: Scope, id: string, instance?: string): FoundJob | undefined {
  return select<FoundJob>(scope, FOUND, id, instance);
}

/** See `JobConnection.status`. */
export function status(scope: Scope, id: string, instance?: string): JobStatus | undefined {
  const job = select<StatusRow>(scope, STATUS, id, instance);
  return job && toStatus(describe(scope, job));
}

/** See `JobConnection.inspect`. */
export function inspect(scope: Scope, id: string): JobRecord | undefined {
  const job = select<RecordRow>(scope, RECORD, id);
  return job && toRecord(scope, job);
}

function describe({ now }: Scope, job: StatusRow): JobStatus & { result?: unknown } {
  const outcome = decode<JobOutcome>(job.outcome);
  return {
    state: STATES[job.state === DELAYED && job.rank <= now ? WAITING : job.state]!,
    attempt: shownAttempt(job.attempt, job.started_at),
    progress: decode(job.progress),
    result: outcome?.ok ? outcome.result : undefined,
    error: outcome?.ok === false ? outcome.error : undefined,
  };
}

function toRecord(scope: Scope, job: RecordRow): JobRecord {
  const { attempts, meta }: StoredOptions = JSON.parse(job.options);
  return {
    id: idOf(job),
    name: JSON.parse(job.name),
    payload: decode(job.payload),
    ...describe(scope, job),
    attempts: attempts ?? Infinity,
    priority: job.priority,
    meta,
    parent: decode(job.parent_id),
    steps: job.has_parts ? readRecords(scope, job.row) : undefined,
    addedAt: job.added_at ?? undefined,
    runAt: job.run_at ?? runAtOfVersion1(job),
    startedAt: job.started_at ?? undefined,
    finishedAt: job.state >= DONE ? job.rank : undefined,
  };
}

/** Version 1 stored this time only as the place in line of a job that has yet to run. */
function runAtOfVersion1({ state, rank, turn }: RecordRow): number | undefined {
  if (state === DELAYED && rank !== FOR_CHILDREN) return rank;
  return state === WAITING && turn >= 1000 ? Math.floor(turn / 1000) : undefined;
}

/** The SQL and values for the rows that match a query, with the columns that order them. */
function matching(
  { queue, now }: Scope,
  { state: stateName, name }: JobQuery,
  columns: string,
): [text: string, values: (string | number)[]] {
  const state = STATES.indexOf(stateName);
  const scoped = name === undefined ? "queue = ?" : "queue = ? AND name = ?";
  const values = name === undefined ? [queue] : [queue, JSON.stringify(name)];
  const from = `FROM jobs WHERE ${scoped} AND state`;
  const all = `SELECT ${columns}, rank, turn ${from} = ${state}`;
  if (state === DELAYED) return [`${all} AND rank > ?`, [...values, now]];
  if (state !== WAITING) return [all, values];
  // A delayed job that is due counts as waiting, though only a worker moves it there.
  const due = `SELECT ${columns}, -priority, rank * 1000 ${from} = ${DELAYED} AND rank <= ?`;
  return [`${all} UNION ALL ${due}`, [...values, ...values, now]];
}

function page<Row>(scope: Scope, query: JobQuery, columns: string): Row[] {
  const [text, values] = matching(scope, query, columns);
  const order = STATES.indexOf(query.state) >= DONE
    ? "rank DESC, turn DESC, row DESC"
    : "rank, turn, row";
  const bounds = [query.limit, query.offset].map((n) => Math.min(n, Number.MAX_SAFE_INTEGER));
  return scope.sql<Row>(`${text} ORDER BY ${order} LIMIT ? OFFSET ?`).all(...values, ...bounds);
}

/** See `JobConnection.list`. */
export function list(scope: Scope, query: JobQuery): JobRef[] {
  return page<JobRef>(scope, query, REF);
}

/** See `JobConnection.search`. It skips in the index, and reads only the rows that it gives. */
export function search(scope: Scope, query: JobQuery): { jobs: JobRecord[]; skipped: number } {
  const read = scope.sql<RecordRow>(`SELECT ${RECORD} FROM jobs WHERE row = ?`);
  const jobs = page<{ row: number }>(scope, query, "row")
    .map(({ row }) => toRecord(scope, read.get(row)!));
  if (jobs.length > 0 || query.offset === 0) return { jobs, skipped: query.offset };
  const [text, values] = matching(scope, query, "row");
  const count = scope.sql<{ skipped: number }>(`SELECT count(*) AS skipped FROM (${text})`);
  return { jobs, skipped: count.get(...values)!.skipped };
}
