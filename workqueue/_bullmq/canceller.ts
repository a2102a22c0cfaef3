import { chunk } from "../../array/chunk.ts";
import { abortable } from "../../internal/abortable.ts";
import { isFinished } from "../_jobs/states.ts";
import { notDone, readChildren } from "./children.ts";
import { CANCELLED_REASON } from "./format.ts";
import { isTick } from "./ids.ts";
import { isLostJob } from "./lease.ts";
import type { Link } from "./link.ts";
import type { Retention } from "./retention.ts";
import { passTick } from "./schedules.ts";
import type { Row, Store } from "./store.ts";

const ACTION = "cancel a job";

/** The token of the lock that is held on a job while it is being cancelled. */
const TOKEN = "cancel";

/** A cancellation that a kill has cut short waits for this lock to end, so it is kept brief. */
const LONGEST_LOCK = 10_000;

/** How many children are cancelled at a time. */
const BATCH = 100;

/**
 * Cancels jobs, for which BullMQ has no call. One atomic step marks a job as cancelled and takes it
 * over, as a worker would. Its children are cancelled next, and then BullMQ fails it, which also
 * tells its parent. If the process dies in between, the job stalls, and the worker that gets it
 * sees the mark and does the rest.
 */
export class Canceller {
  #link: Link;
  #retention: Retention;
  #lockDuration: number;
  #onCancel: (jobId: string) => void;

  constructor(
    link: Link,
    retention: Retention,
    stallTimeout: number,
    onCancel: (jobId: string) => void,
  ) {
    this.#link = link;
    this.#retention = retention;
    this.#lockDuration = Math.min(stallTimeout, LONGEST_LOCK);
    this.#onCancel = onCancel;
  }

  /** Cancels a job if it is unfinished and `isMeant`, and answers whether this call did so. */
  async cancel(
    jobId: string,
    isMeant: (row: Row) => boolean,
    signal?: AbortSignal,
  ): Promise<boolean> {
    const isMarked = await this.#link.call(ACTION, async (store) => {
      const [row] = await store.read([jobId]);
      if (!row || isFinished(row.state) || !isMeant(row)) return false;
      // This comes first, so that a crash between the two cannot end the schedule.
      if (isTick(jobId)) await passTick(store, jobId);
      return await store.markCancelled(row, TOKEN, this.#lockDuration);
    }, signal);
    if (!isMarked) return false;
    this.#onCancel(jobId);
    const failed = this.cancelChildren(jobId)
      .then(() => this.#link.call(ACTION, (store) => this.#fail(store, jobId)));
    await abortable(failed, signal);
    return true;
  }

  /** Cancels the unfinished children of a job, or those of them that are listed. */
  async cancelChildren(parentId: string, jobIds?: string[]): Promise<void> {
    jobIds ??= notDone(await this.#link.call(ACTION, (store) => readChildren(store, parentId)));
    const isChild = ({ opts }: Row): boolean => opts.parent?.id === parentId;
    for (const batch of chunk(jobIds, BATCH)) {
      await Promise.all(batch.map((jobId) => this.cancel(jobId, isChild)));
    }
  }

  async #fail(store: Store, jobId: string): Promise<void> {
    const job = new store.bullmq.Job(store.queue, "", undefined, {}, jobId);
    try {
      await store.backend.moveToFailed(job, CANCELLED_REASON, store.keep("failed"), TOKEN, false);
    } catch (error) {
      // The lock has ended, so a worker finishes the job.
      if (!isLostJob(error)) throw error;
    }
    await store.indexCancelled?.(jobId);
    this.#retention.finished(store, "failed", CANCELLED_REASON);
  }
}
