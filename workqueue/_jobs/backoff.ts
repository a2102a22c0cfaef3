import type { JobOutcome, JobRequest } from "../job_backend.ts";

/** The milliseconds to wait after attempt number `attempt`, from 1, has failed. May be `Infinity`. */
export function retryDelayAfter(
  attempt: number,
  { retryDelay, backoff }: Pick<JobRequest, "retryDelay" | "backoff">,
): number {
  // The power overflows after many attempts, and 0 times Infinity is NaN.
  if (backoff === undefined || retryDelay === 0) return retryDelay;
  const { factor = 2, maxDelay = Infinity, jitter = 0 } = backoff;
  const wait = Math.min(retryDelay * factor ** (attempt - 1), maxDelay);
  return wait * (1 - Number(jitter) * Math.random());
}

/** The milliseconds before a job's next attempt, or `undefined` if `outcome` finishes the job. */
export function nextAttemptIn(
  outcome: JobOutcome,
  attempt: number,
  job: Pick<JobRequest, "attempts" | "retryDelay" | "backoff">,
): number | undefined {
  const isLast = outcome.ok || outcome.final || attempt >= job.attempts;
  return isLast ? undefined : retryDelayAfter(attempt, job);
}
