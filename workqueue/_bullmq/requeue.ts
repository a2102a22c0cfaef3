// Makes a failed or delayed job ready to run.

import type { Job } from "./bullmq_types.ts";
import { encodeStep, type Notes, unpack } from "./format.ts";
import { isLostJob } from "./lease.ts";
import type { Row, Store } from "./store.ts";

/** Gives a failed job its attempts back, and answers whether this call did so. */
export function retry(store: Store, row: Row): Promise<boolean> {
  return requeue(store, row, async (store, job) => {
    await markReady(store, job, { stalls: job.stalledCounter });
    await job.retry("failed", { resetAttemptsMade: true, resetAttemptsStarted: true });
  });
}

/** Ends a job's delay, and answers whether this call did so. */
export function runNow(store: Store, row: Row, record: string): Promise<boolean> {
  return requeue(store, row, async (store, job) => {
    // On PostgreSQL this write also locks the job's row, which BullMQ's `promote` does not.
    const { steps } = await markReady(store, job, {});
    if (steps) await store.backend.addLog(row.id, encodeStep(record));
    await store.backend.promote(row.id);
  });
}

async function requeue(
  store: Store,
  { id, addedAt }: Row,
  move: (store: Store, job: Job) => Promise<void>,
): Promise<boolean> {
  try {
    return await store.atomically(id, async (store) => {
      const job = await store.queue.getJob(id);
      if (job?.timestamp !== addedAt) return false;
      await move(store, job);
      return true;
    });
  } catch (error) {
    if (isLostJob(error)) return false;
    throw error;
  }
}

async function markReady(store: Store, job: Job, changes: Notes): Promise<Notes> {
  const notes = { ...unpack(job.progress), ...changes, runAt: Date.now() };
  await store.backend.updateProgress(job.id!, store.pack(notes));
  return notes;
}
