// The operator's calls that take more than one call to the backend.

import { abortable } from "../../internal/abortable.ts";
import { checkChoice, checkCount, checkLimit, checkString } from "../../internal/check.ts";
import { signalOf } from "../../internal/on_abort.ts";
import { describeSteps } from "../_steps/records.ts";
import type { JobRecord } from "../job_backend.ts";
import type { Calls } from "./calls.ts";
import type {
  JobDetails,
  JobQueueStats,
  JobRetryAllOptions,
  JobSearchOptions,
} from "./operating_types.ts";
import { STATES } from "./states.ts";

/** How many jobs `retryAll` retries at once. */
const RETRY_BATCH = 500;

/** Leaves out what has no value, and reads the steps. The payload is always there. */
export function toDetails({ steps, ...record }: JobRecord): JobDetails {
  const described = steps && describeSteps(steps);
  const entries = Object.entries({ ...record, steps: described?.length ? described : undefined })
    .filter(([key, value]) => value !== undefined || key === "payload");
  return Object.fromEntries(entries) as unknown as JobDetails;
}

/** See `JobQueue.search`. */
export async function search(calls: Calls, options: JobSearchOptions): Promise<JobDetails[]> {
  const action = "search jobs";
  const signal = signalOf(action, options);
  const { state: only, name, limit = 100 } = options;
  let { offset = 0 } = options;
  if (only !== undefined) checkChoice(action, "state", only, STATES);
  if (name !== undefined) checkString(action, "name", name);
  checkLimit(action, "limit", limit, 0);
  checkCount(action, "offset", offset, 0);
  const ask = calls.method(action, "search");
  return await calls.make(action, signal, async () => {
    // By id, since a job may move on between two states' turns.
    const found = new Map<string, JobDetails>();
    for (const state of only ? [only] : STATES) {
      if (found.size >= limit) break;
      calls.checkConnected(action, signal);
      const page = await ask({ state, name, offset, limit: limit - found.size }, signal);
      offset -= page.skipped;
      for (const job of page.jobs) found.set(job.id, toDetails(job));
    }
    return [...found.values()];
  });
}

/** See `JobQueue.stats`. */
export async function stats(calls: Calls, signal: AbortSignal | undefined): Promise<JobQueueStats> {
  const action = "get a queue's stats";
  for (const needed of ["counts", "isPaused", "search"] as const) calls.method(action, needed);
  const first = { state: "waiting", name: undefined, offset: 0, limit: 1 } as const;
  const [counts, paused, { jobs: [next] }] = await Promise.all([
    calls.ask(action, signal, "counts"),
    calls.ask(action, signal, "isPaused"),
    calls.ask(action, signal, "search", first),
  ]);
  const readyAt = next?.runAt ?? next?.addedAt ?? Infinity;
  return { counts, paused, lag: Math.max(0, Date.now() - readyAt) };
}

/** See `JobQueue.retryAll`. */
export async function retryAll(calls: Calls, options: JobRetryAllOptions): Promise<number> {
  const action = "retry all failed jobs";
  const signal = signalOf(action, options);
  const { name } = options;
  if (name !== undefined) checkString(action, "name", name);
  const retry = calls.method(action, "retry");
  // The list is made first, so that a job which fails again at once is retried only once.
  const failed = (await calls.ask(action, signal, "list", "failed", Infinity))
    .filter((job) => name === undefined || job.name === name).reverse();
  let retried = 0;
  for (let start = 0; start < failed.length; start += RETRY_BATCH) {
    const batch = failed.slice(start, start + RETRY_BATCH);
    // Without a signal of their own, the calls can share a transaction.
    const ask = (): Promise<boolean[]> =>
      Promise.all(batch.map(({ id, instance }) => retry(id, undefined, instance)));
    retried += (await abortable(calls.make(action, signal, ask), signal)).filter(Boolean).length;
  }
  return retried;
}
