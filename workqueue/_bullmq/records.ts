// Turns what is stored into what the queue is told.

import { isFinished } from "../_jobs/states.ts";
import type { JobOutcome, JobRecord, JobStatus } from "../job_backend.ts";
import { readChildren } from "./children.ts";
import {
  CANCELLED_REASON,
  decodeAttempts,
  decodeFailure,
  decodePriority,
  decodeResult,
  decodeSteps,
  type Notes,
  parseStored,
  unpack,
} from "./format.ts";
import { decodeId, decodeName, isDigest, isUuid, tickTime } from "./ids.ts";
import type { Listed, Row, Store } from "./store.ts";

/** What a handle needs to know of its job. */
export interface JobIdentity {
  jobId: string;
  /** The id that users know. */
  id: string;
  name: string;
  instance: string;
}

/** Tells a job from others that had its id. Older releases stored no `instance`. */
export function instanceOf({ id, opts, addedAt }: Omit<Listed, "name">): string {
  return opts.instance ?? (isUuid(id) ? id : String(addedAt));
}

/** Reads the data of only those jobs whose id is too long to be decoded. */
export async function toIdentities(store: Store, jobs: Listed[]): Promise<JobIdentity[]> {
  const digests = jobs.map(({ id }) => id).filter(isDigest);
  const rows = digests.length > 0 ? await store.read(digests, "all") : [];
  const originals = new Map(rows.map((row) => [row?.id, unpack(parseStored(row?.data))?.id]));
  return jobs.map((job) => ({
    jobId: job.id,
    id: decodeId(job.id, originals.get(job.id)),
    name: decodeName(job.name),
    instance: instanceOf(job),
  }));
}

/** How a job ended, or `undefined` if it is unfinished. */
export function toOutcome(row: Row): JobOutcome | undefined {
  if (!isFinished(row.state)) return undefined;
  return row.state === "done"
    ? decodeResult(parseStored(row.outcome))
    : decodeFailure(reasonOf(row) ?? "");
}

/** Needs a row with its `progress`. */
export function toStatus(row: Row): JobStatus {
  const { state, attemptsMade, attemptsStarted, opts } = row;
  // An attempt that lost its worker, or was postponed, has started but does not count as made.
  const attempt = state === "running"
    ? attemptsMade + 1
    : opts.cancelled ?? Math.max(attemptsMade, Math.min(attemptsStarted, 1));
  const status: JobStatus = { state, attempt };
  const { progress } = notesOf(row);
  if (progress !== undefined) status.progress = progress;
  const reason = reasonOf(row);
  if (state !== "done" && reason !== null) status.error = decodeFailure(reason).error;
  return status;
}

/** Needs a whole row. Only a job that has steps or children costs further calls. */
export async function toRecord(store: Store, row: Row): Promise<JobRecord> {
  const { payload, meta, id, parent } = unpack(parseStored(row.data)) ?? {};
  const outcome = row.state === "done" ? toOutcome(row) : undefined;
  return {
    ...toStatus(row),
    id: decodeId(row.id, id),
    name: decodeName(row.name),
    payload,
    meta,
    parent,
    attempts: decodeAttempts(row.opts),
    priority: decodePriority(row.opts),
    result: outcome?.ok ? outcome.result : undefined,
    steps: notesOf(row).steps ? await readSteps(store, row.id) : undefined,
    addedAt: row.addedAt,
    runAt: await runAtOf(store, row),
    startedAt: row.startedAt ?? undefined,
    finishedAt: row.finishedAt ?? undefined,
  };
}

/** A job's step records, oldest first. */
export async function readSteps({ backend }: Store, jobId: string): Promise<string[]> {
  return decodeSteps((await backend.getJobLogs(jobId, 0, -1, true)).logs);
}

function notesOf({ progress }: Row): Notes {
  return unpack(parseStored(progress)) ?? {};
}

function reasonOf({ state, outcome }: Row): string | null {
  return state === "cancelled" ? CANCELLED_REASON : outcome;
}

async function runAtOf(store: Store, row: Row): Promise<number | undefined> {
  if (row.waitsForChildren) return undefined;
  const { runAt } = notesOf(row);
  if (runAt === undefined && row.attemptsMade === 0) return firstRunAt(row);
  if (runAt !== "children") return row.dueAt ?? runAt ?? firstRunAt(row);
  // BullMQ does not store when the last child let its parent go on.
  let last = row.startedAt ?? row.addedAt;
  if (row.state !== "waiting") return last;
  const children = await store.read([...(await readChildren(store, row.id)).keys()]);
  for (const child of children) last = Math.max(last, child?.finishedAt ?? 0);
  return last;
}

function firstRunAt({ id, addedAt, opts }: Row): number {
  return tickTime(id) ?? addedAt + (opts.delay ?? 0);
}
