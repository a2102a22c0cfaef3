// Adds jobs, and finds out which job has an id or a `dedupe` key that was taken.

import { randomToken } from "../_jobs/random_token.ts";
import type { JobRequest } from "../job_backend.ts";
import type { Entry } from "./bullmq_types.ts";
import { encodeOptions, type Fields } from "./format.ts";
import { encodeId, encodeKey, encodeName, isDigest } from "./ids.ts";
import { instanceOf, type JobIdentity, toIdentities } from "./records.ts";
import type { Row, Store } from "./store.ts";

/** A job with BullMQ's ids for it. They stay the same if the call has to be repeated. */
export interface NewJob {
  request: JobRequest;
  jobId: string;
  dedupeId?: string | undefined;
  /** Set for a chosen id, which other jobs may have had. */
  instance?: string;
}

/** Gives a job its ids. Only a very long id or key makes this asynchronous. */
export function toNewJob(request: JobRequest): NewJob | Promise<NewJob> {
  const { id, dedupe } = request;
  // With BullMQ's counter, a command that is resent after a lost reply would add the job twice,
  // and a server that has lost its data would give one job's id to another.
  const jobId = id === undefined ? crypto.randomUUID() : encodeId(id);
  const dedupeId = dedupe === undefined ? undefined : encodeKey(dedupe);
  const build = (jobId: string, dedupeId: string | undefined): NewJob =>
    id === undefined
      ? { request, jobId, dedupeId }
      : { request, jobId, dedupeId, instance: randomToken() };
  return typeof jobId === "object" || typeof dedupeId === "object"
    ? Promise.all([jobId, dedupeId]).then((ids) => build(...ids))
    : build(jobId, dedupeId);
}

/** A job as BullMQ takes it, without an id. `more` goes into its data. */
export function toTemplate(store: Store, job: JobRequest, more: Fields | undefined): Entry {
  const { payload, timeout, backoff, meta } = job;
  return {
    name: encodeName(job.name, store.takesNul),
    data: store.pack({ payload, timeout, backoff, meta, ...more }),
    opts: encodeOptions(job),
  };
}

/** A job as BullMQ takes it. `more` goes into its data. */
export function toEntry(store: Store, job: NewJob, more?: Fields): Entry {
  const { request, jobId, dedupeId, instance } = job;
  const entry = toTemplate(store, request, isDigest(jobId) ? { id: request.id, ...more } : more);
  entry.opts.jobId = jobId;
  if (instance) entry.opts.instance = instance;
  if (dedupeId) entry.opts.deduplication = { id: dedupeId };
  return entry;
}

/** Stores jobs. For each, it gives that job, or the one that has its id or `dedupe` key. */
export async function addJobs(store: Store, jobs: NewJob[]): Promise<JobIdentity[]> {
  const entries = jobs.map((job) => toEntry(store, job));
  if (jobs.some(hasIdAndKey)) await dropKeysOfTakenIds(store, entries);
  const jobIds = await store.add(entries);
  const added = jobs.map(identityOf);
  // BullMQ does not tell whether a chosen id was taken.
  const unsure = [...jobs.keys()].filter((at) =>
    jobs[at]!.instance || jobIds[at] !== jobs[at]!.jobId
  );
  if (unsure.length === 0) return added;

  const rows = await store.read(unsure.map((at) => jobIds[at]!));
  const found = new Map<number, Row>();
  const again: number[] = [];
  for (const [index, at] of unsure.entries()) {
    const row = rows[index];
    if (jobIds[at] !== jobs[at]!.jobId && !holdsKey(row)) again.push(at);
    else if (row && instanceOf(row) !== added[at]!.instance) found.set(at, row);
  }
  const holders = await toIdentities(store, [...found.values()]);
  for (const [index, at] of [...found.keys()].entries()) added[at] = holders[index]!;
  if (again.length === 0) return added;

  // BullMQ keeps a key until its job has finished. Freeing it here costs workers nothing.
  const { backend } = store;
  await Promise.all(
    again.map((at) => backend.removeDeduplicationKey(jobs[at]!.dedupeId!, jobIds[at]!)),
  );
  const repeated = await addJobs(store, again.map((at) => jobs[at]!));
  for (const [index, at] of again.entries()) added[at] = repeated[index]!;
  return added;
}

function identityOf({ request, jobId, instance = jobId }: NewJob): JobIdentity {
  return { jobId, id: request.id ?? jobId, name: request.name, instance };
}

function hasIdAndKey({ instance, dedupeId }: NewJob): boolean {
  return instance !== undefined && dedupeId !== undefined;
}

function holdsKey(row: Row | undefined): boolean {
  return row?.attemptsStarted === 0 && row.state !== "cancelled";
}

/** A taken id comes before a `dedupe` key. On PostgreSQL, BullMQ would look at the key first. */
async function dropKeysOfTakenIds(store: Store, entries: Entry[]): Promise<void> {
  const rows = await store.read(entries.map(({ opts }) => opts.jobId!));
  const earlier = new Set<string>();
  for (const [index, { opts }] of entries.entries()) {
    if (rows[index] || earlier.has(opts.jobId!)) delete opts.deduplication;
    earlier.add(opts.jobId!);
  }
}
