import { chunk } from "../../array/chunk.ts";
import type { JobRequest, JobStepStore } from "../job_backend.ts";
import { type NewJob, toEntry, toNewJob } from "./adding.ts";
import type { Canceller } from "./canceller.ts";
import { type ChildState, readChildren } from "./children.ts";
import { encodeStep } from "./format.ts";
import { encodeId } from "./ids.ts";
import type { Lease } from "./lease.ts";
import type { Link } from "./link.ts";
import { readSteps, toOutcome } from "./records.ts";
import type { Store } from "./store.ts";

/**
 * How many children are added at once. On PostgreSQL each one updates its parent's row, and the
 * time for that grows with the number of updates in the same transaction.
 */
const BATCH = 200;

/** A job's step records, which are lines in its BullMQ log, and its children. */
export class StepStore implements JobStepStore {
  #link: Link;
  #lease: Lease;
  #canceller: Canceller;
  #jobId: string;
  /** The id that users know. */
  #id: string;
  /** The children that this run has found to be unfinished. */
  #awaited = new Set<string>();

  constructor(link: Link, lease: Lease, canceller: Canceller, id: string) {
    this.#link = link;
    this.#lease = lease;
    this.#canceller = canceller;
    this.#jobId = lease.job.id!;
    this.#id = id;
  }

  read(): Promise<string[]> {
    return this.#link.persist("read a job's steps", (store) => readSteps(store, this.#jobId));
  }

  append(record: string): Promise<void> {
    const lease = this.#lease;
    return this.#write("store a step", async (store) => {
      const stalls = lease.job.stalledCounter;
      if (lease.notes.stalls !== stalls || !lease.notes.steps) {
        await lease.saveNotes(store, { steps: true, stalls });
      }
      await store.backend.addLog(this.#jobId, encodeStep(record));
    });
  }

  async addChildren(requests: readonly JobRequest[]): Promise<string[]> {
    const action = "add children";
    const taken: string[] = [];
    for (const jobs of chunk(await Promise.all(requests.map(toNewJob)), BATCH)) {
      let holdsJob = true;
      await this.#write(action, async (store) => {
        const takenHere = await this.#addBatch(store, jobs);
        holdsJob = await this.#lease.extend(store);
        taken.push(...takenHere);
      });
      if (holdsJob) continue;
      // A cancellation in the last moment has not seen these children.
      const [parent] = await this.#link.persist(action, (store) => store.read([this.#jobId]));
      if (!parent || parent.state === "cancelled") {
        await this.#canceller.cancelChildren(this.#jobId, jobs.map(({ jobId }) => jobId));
      }
      throw lostError(action);
    }
    return taken;
  }

  async children(ids: readonly string[]): Promise<(ChildState | undefined)[]> {
    const jobIds = await Promise.all(ids.map(encodeId));
    const states = await this.#link.persist(
      "read a job's children",
      (store) => this.#statesOf(store, jobIds),
    );
    for (const jobId of jobIds) if (states.get(jobId) === "unfinished") this.#awaited.add(jobId);
    return jobIds.map((jobId) => states.get(jobId));
  }

  /** Whether a child that this run has found to be unfinished still is. */
  async isAwaiting(store: Store): Promise<boolean> {
    const jobIds = [...this.#awaited];
    const states = await this.#statesOf(store, jobIds);
    return jobIds.some((jobId) => states.get(jobId) === "unfinished");
  }

  async #statesOf(store: Store, jobIds: string[]): Promise<Map<string, ChildState>> {
    let states = await readChildren(store, this.#jobId);
    // On Redis that was no atomic read, so it can miss a child that finished meanwhile.
    if (jobIds.some((jobId) => !states.has(jobId))) {
      states = new Map([...states, ...await readChildren(store, this.#jobId)]);
    }
    // On PostgreSQL, BullMQ does not tell the parent that a failed child has been retried.
    const failed = jobIds.filter((jobId) => Object(states.get(jobId)).ok === false);
    for (const row of failed.length > 0 ? await store.read(failed) : []) {
      if (row?.opts.parent?.id === this.#jobId) states.set(row.id, toOutcome(row) ?? "unfinished");
    }
    return states;
  }

  /** Gives the ids that were taken. BullMQ would make children of the jobs that have them. */
  async #addBatch(store: Store, jobs: NewJob[]): Promise<string[]> {
    const rows = await store.read(jobs.map(({ jobId }) => jobId));
    const parent = { id: this.#jobId, queue: store.backend.qualifiedName };
    const entries = jobs.filter((_, at) => !rows[at]).map((job) => {
      const entry = toEntry(store, job, { parent: this.#id });
      Object.assign(entry.opts, { parent, ignoreDependencyOnFailure: true });
      return entry;
    });
    if (entries.length > 0) await store.add(entries);
    // A job with our own instance comes from a try whose reply was lost.
    return jobs.filter(({ instance }, at) => rows[at] && rows[at].opts.instance !== instance)
      .map(({ request }) => request.id!);
  }

  async #write(action: string, task: (store: Store) => Promise<void>): Promise<void> {
    if (!await this.#lease.write(action, task)) throw lostError(action);
  }
}

function lostError(action: string): Error {
  return new Error(`Cannot ${action}: this run no longer holds the job`);
}
