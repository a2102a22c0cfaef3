import type { Job } from "./bullmq_types.ts";
import { type Notes, unpack } from "./format.ts";
import type { Link } from "./link.ts";
import type { Store } from "./store.ts";

/** BullMQ's error codes for a job that is gone, is not locked, is not active, or has another lock. */
const LOST_CODES = [-1, -2, -3, -6];

/** Whether BullMQ has refused a call because its caller does not hold the job. */
export function isLostJob(error: unknown): boolean {
  return LOST_CODES.includes(Object(error).code);
}

/** How many workers a job has lost since it last got further. */
export function stallsOf({ stalledCounter, progress }: Job): number {
  return stalledCounter && stalledCounter - (unpack(progress)?.stalls ?? 0);
}

/**
 * One run's hold on its job. BullMQ lets anyone write a job's progress and log. So each write first
 * extends the run's lock, which fails if the run has lost the job.
 */
export class Lease {
  readonly job: Job;
  /** Resolves once every write so far has ended. Missing until there is one. */
  writing: Promise<unknown> | undefined;
  /** Set when the run has ended. BullMQ may give its token to the job's next run. */
  isOver = false;
  #link: Link;
  #lockDuration: number;
  #notes: Notes | undefined;
  #nextSave: Promise<void> | undefined;

  constructor(link: Link, job: Job, lockDuration: number) {
    this.job = job;
    this.#link = link;
    this.#lockDuration = lockDuration;
  }

  /** What the job's progress field holds, with this run's changes. */
  get notes(): Notes {
    return this.#notes ??= { ...unpack(this.job.progress) };
  }

  /**
   * Changes the notes, and resolves once they are stored. Calls that have to wait share one write.
   * It never rejects, and stores nothing if the run has lost the job.
   */
  note(changes: Notes): Promise<void> {
    Object.assign(this.notes, changes);
    return this.#nextSave ??= this.#inTurn(() => {
      this.#nextSave = undefined;
      return this.#link.attempt("store a job's progress", async (store) => {
        if (await this.extend(store)) await this.saveNotes(store, {});
      });
    });
  }

  /** Runs `task` if the run holds the job, and answers whether it did. It waits out an outage. */
  write(action: string, task: (store: Store) => Promise<unknown>): Promise<boolean> {
    return this.#inTurn(() =>
      this.#link.persist(action, async (store) => {
        if (!await this.extend(store)) return false;
        await task(store);
        return true;
      })
    );
  }

  /** For the task of a {@linkcode write}: changes the notes, and stores them. */
  async saveNotes(store: Store, changes: Notes): Promise<void> {
    await store.backend.updateProgress(this.job.id!, store.pack({ ...this.notes, ...changes }));
    Object.assign(this.notes, changes);
  }

  /** Extends the lock, and answers whether the run still holds the job. */
  async extend({ backend }: Store): Promise<boolean> {
    const { id, token } = this.job;
    return !this.isOver && await backend.extendLock(id!, token!, this.#lockDuration) === 1;
  }

  #inTurn<T>(write: () => Promise<T>): Promise<T> {
    const promise = Promise.resolve(this.writing).then(write);
    this.writing = promise.catch(() => {});
    return promise;
  }
}
