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
