// What the durable backends do with a job whose worker died.

import { type JobFailure, toFailure } from "./outcome.ts";

/**
 * A job that has lost this many workers runs alone on its worker. If it is the one that kills them,
 * it then takes no other job with it.
 */
export const STALLS_TO_RUN_ALONE = 2;

/** Enough to survive a bad day's restarts, yet a job that crashes every worker does end. */
export const MAX_STALLS = 10;

/** The outcome of a job that has lost more than {@linkcode MAX_STALLS} workers. */
export function stalledTooOften(): JobFailure {
  const why = `it stalled more than ${MAX_STALLS} times, as its workers died`;
  return toFailure(`Cannot finish a job: ${why}`, true);
}
