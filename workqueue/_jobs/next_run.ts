import type { JobTiming } from "../job_backend.ts";
import type { NextTick } from "./ticks.ts";

/** A clock that reads this much less than it did is taken to have been put back. */
const CLOCK_TOLERANCE = 1000;

/** A schedule's job that has not started. Times are epoch milliseconds. */
export interface PlannedTick {
  timing: JobTiming;
  /** The job's tick. */
  next: number;
  /** When the job was added. */
  plannedAt: number;
}

/** Whether the clock has been put back since `time`, which it has shown before. */
export function isClockBehind(time: number, now: number): boolean {
  return now < time - CLOCK_TOLERANCE;
}

/** The tick that follows one whose job starts, or is cancelled, at `now`. */
export function tickAfter(nextTick: NextTick, tick: PlannedTick, now: number): number {
  const { timing, next, plannedAt } = tick;
  // The ticks start over, or else none would come until the clock had caught up.
  if (isClockBehind(plannedAt, now)) return nextTick(timing, now);
  return nextTick(timing, Math.max(now, next), next);
}
