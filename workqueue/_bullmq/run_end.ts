// Stores the end of a run that does not finish its job, or prepares BullMQ to store it.

import { nextAttemptIn } from "../_jobs/backoff.ts";
import type { JobFailure } from "../_jobs/outcome.ts";
import type { JobBackoff } from "../job_backend.ts";
import { decodeAttempts, encodeDuration } from "./format.ts";
import type { Lease } from "./lease.ts";
import type { StepStore } from "./step_store.ts";

/** How often a parent runs again while it waits for a child that BullMQ does not count. */
const CHILD_POLL_INTERVAL = 1000;

/** Makes a job wait for a time or for its children, with no attempt used. */
export function postpone(
  lease: Lease,
  wait: number | "children",
  steps: StepStore | undefined,
): Promise<unknown> {
  const { id, token, stalledCounter: stalls } = lease.job;
  return lease.write("postpone a job", async (store) => {
    const { backend } = store;
    let delay = wait;
    if (delay === "children") {
      await lease.saveNotes(store, { runAt: "children", stalls });
      if (await backend.moveToWaitingChildren(id!, token!)) return;
      // On PostgreSQL, BullMQ's count of unfinished children is too low once one has been retried.
      delay = await steps?.isAwaiting(store) ? CHILD_POLL_INTERVAL : 0;
    }
    delay = encodeDuration(delay);
    const now = Date.now();
    await lease.saveNotes(store, { runAt: now + delay, stalls });
    await backend.moveToDelayed(id!, now, delay, token!, { skipAttempt: true });
  });
}

/** Sets the wait before a job's next attempt, if it has one. BullMQ then stores the failure. */
export async function planRetry(
  lease: Lease,
  failure: JobFailure,
  backoff: JobBackoff | undefined,
): Promise<void> {
  const { opts, attemptsMade } = lease.job;
  // The stored delay is a fixed one, which a worker of any release can follow.
  const retryDelay = Object(opts.backoff).delay ?? 0;
  const attempts = decodeAttempts(opts);
  const wait = nextAttemptIn(failure, attemptsMade + 1, { attempts, retryDelay, backoff });
  if (wait === undefined) return;
  const delay = encodeDuration(wait);
  if (backoff) opts.backoff = { type: "fixed", delay };
  await lease.note({ runAt: Date.now() + delay });
}
