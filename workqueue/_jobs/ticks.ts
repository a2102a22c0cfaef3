import type { JobTiming } from "../job_backend.ts";

/**
 * Gives the first tick of a schedule that is later than `after`, in epoch milliseconds. The ticks
 * of `every` keep in step with `previous`, an earlier tick. It throws for a bad cron expression.
 */
export type NextTick = (timing: JobTiming, after: number, previous?: number) => number;

const DAY = 86_400_000;

/** Loads the cron parser, which is too heavy for programs that have no schedule. */
export async function loadNextTick(): Promise<NextTick> {
  const { CronExpressionParser } = await import("cron-parser");
  return ({ cron, timeZone = "UTC", every }, after, previous = after) => {
    if (every !== undefined) return previous + (Math.floor((after - previous) / every) + 1) * every;
    // The parser is wrong at some clock changes, so it only sees wall-clock times, written as UTC.
    const expression = CronExpressionParser.parse(cron, { tz: "UTC" });
    const nextMatch = (time: number, offset: number): number => {
      expression.reset(new Date(time + offset));
      return expression.next().getTime() - offset;
    };
    return nextCronTick(nextMatch, expression.fields.hour.values.length === 24, timeZone, after);
  };
}

/**
 * A time of day that the clocks skip or repeat is read with the offset from before the change. So it
 * has exactly one tick. An expression for every hour ticks whenever the clocks show a match.
 *
 * @param nextMatch Gives the first match after `time`, for a clock that keeps one offset from UTC.
 */
function nextCronTick(
  nextMatch: (time: number, offset: number) => number,
  isHourly: boolean,
  timeZone: string,
  after: number,
): number {
  for (let from = after;;) {
    const { at, oldOffset, newOffset } = clockChangeNear(from, timeZone);
    const shift = isHourly ? 0 : newOffset - oldOffset;
    const oldOffsetEnds = at + Math.max(shift, 0);
    const newOffsetStarts = at + Math.max(-shift, 0);
    let tick = nextMatch(Math.max(from, newOffsetStarts - 1), newOffset);
    if (from < oldOffsetEnds) {
      const early = nextMatch(from, oldOffset);
      if (early < oldOffsetEnds) tick = Math.min(tick, early);
    }
    // The offsets are known for one day ahead. A later tick needs the offsets of its own day.
    if (tick <= from + DAY) return tick;
    from = Math.max(from + DAY, tick - DAY);
  }
}

/** A change in a time zone's offset from UTC. All values are milliseconds. */
interface ClockChange {
  /** The first instant that has the new offset, or `-Infinity` if the offsets are equal. */
  at: number;
  oldOffset: number;
  newOffset: number;
}

/** Finds the clock change within a day before or after `time`. */
function clockChangeNear(time: number, timeZone: string): ClockChange {
  const { format } = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  const offsetAt = (time: number): number => {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:(.)(\d+):(\d+))?/.exec(format(time))!;
    return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  };
  let [low, high] = [time - DAY, time + DAY];
  const [oldOffset, newOffset] = [offsetAt(low), offsetAt(high)];
  if (oldOffset === newOffset) return { at: -Infinity, oldOffset, newOffset };
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle) === oldOffset) low = middle;
    else high = middle;
  }
  return { at: high, oldOffset, newOffset };
}

/** Whether two schedules tick alike, so that one can replace the other and keep its next tick. */
export function isSameTiming(a: JobTiming, b: JobTiming): boolean {
  return a.every === b.every && a.cron === b.cron && a.timeZone === b.timeZone;
}
