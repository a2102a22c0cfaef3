import type { JobState, JobStatus } from "../job_backend.ts";
import { withoutCause } from "./outcome.ts";

/** Every state, in the order of a job's life. */
export const STATES: readonly JobState[] = [
  "delayed",
  "waiting",
  "running",
  "done",
  "failed",
  "cancelled",
];

/** The latest epoch time that a `Date` can hold, which stands for "never". */
export const NEVER = 8.64e15;

/** Whether a job in this state has an outcome. */
export function isFinished(state: JobState): boolean {
  return state === "done" || state === "failed" || state === "cancelled";
}

/** Picks the parts of a status, and leaves out those that have no value. */
export function toStatus({ state, attempt, progress, error }: JobStatus): JobStatus {
  return {
    state,
    attempt,
    ...progress !== undefined && { progress },
    ...error && { error: withoutCause(error) },
  };
}

/** The `attempt` in a status. A run that used up no attempt still shows that the job has started. */
export function shownAttempt(used: number, startedAt: number | null | undefined): number {
  return used === 0 && typeof startedAt === "number" ? 1 : used;
}
