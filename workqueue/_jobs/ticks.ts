import type { JobTiming } from "../job_backend.ts";

/**
 * Gives the first tick of a schedule that is later than `after`, in epoch milliseconds. The ticks
 * of `every` keep in step with `previous`, an earlier tick. It throws for a bad cron expression.
 */
export type NextTick = (timing: JobTiming, after: number, previous?: number) => number;

/** Loads the cron parser, which is too heavy for programs that have no schedule. */
export async function loadNextTick(): Promise<NextTick> {
  const { CronExpressionParser } = await import("cron-parser");
  return ({ cron, timeZone = "UTC", every }, after, previous = after) => {
    if (every !== undefined) return previous + (Math.floor((after - previous) / every) + 1) * every;
    return CronExpressionParser.parse(cron, { currentDate: after, tz: timeZone }).next().getTime();
  };
}

/** Whether two schedules tick alike, so that one can replace the other and keep its next tick. */
export function isSameTiming(a: JobTiming, b: JobTiming): boolean {
  return a.every === b.every && a.cron === b.cron && a.timeZone === b.timeZone;
}
