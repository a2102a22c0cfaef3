import type { JobTiming } from "../job_backend.ts";

/**
 * Gives the first tick of a schedule that is later than `after`, in epoch milliseconds. The ticks
 * of `every` keep in step with `previous`, an earlier tick. It throws for a bad cron expression.
 */
export type NextTick = (timing: JobTiming, after: number, previous?: number) => number;

const MINUTE = 60_000;

/** The minutes by which some zone puts its clocks back. */
const CLOCK_CHANGES = [30, 60, 120];

/** Loads the cron parser, which is too heavy for programs that have no schedule. */
export async function loadNextTick(): Promise<NextTick> {
  const { CronExpressionParser } = await import("cron-parser");
  return ({ cron, timeZone = "UTC", every }, after, previous = after) => {
    if (every !== undefined) return previous + (Math.floor((after - previous) / every) + 1) * every;
    for (;;) {
      const expression = CronExpressionParser.parse(cron, { currentDate: after, tz: timeZone });
      const tick = expression.next().getTime();
      // The parser passes over a repeated time only where its search starts before the clock change.
      if (expression.includesDate(new Date(tick)) || !isRepeated(tick, timeZone)) return tick;
      after = tick - tick % MINUTE + MINUTE - 1;
    }
  };
}

/** Whether the clocks have shown this time before, and were put back since. */
function isRepeated(time: number, timeZone: string): boolean {
  const { format } = new Intl.DateTimeFormat("en", { timeZone, timeStyle: "medium" });
  return CLOCK_CHANGES.some((minutes) => format(time - minutes * MINUTE) === format(time));
}

/** Whether two schedules tick alike, so that one can replace the other and keep its next tick. */
export function isSameTiming(a: JobTiming, b: JobTiming): boolean {
  return a.every === b.every && a.cron === b.cron && a.timeZone === b.timeZone;
}
