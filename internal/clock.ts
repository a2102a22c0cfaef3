import { checkFinite, checkFunction } from "./check.ts";
import { isWorkerd } from "./timer.ts";

/** Gives the time in milliseconds. */
export type Clock = () => number;

/** Checks the `now` option, and returns a function that also checks each of its results. */
export function checkedClock(action: string, now: Clock): Clock {
  checkFunction(action, "now", now);
  return () => {
    const time = now();
    // A Date, for example, would silently make every comparison wrong.
    checkFinite("read the clock", "now()", time);
    return time;
  };
}

/**
 * Returns a clock that never goes back: `performance.now`, or the `now` option if it is given. A
 * step back of `now` counts as no time, so `Date.now` is safe to pass.
 */
export function clockOf(action: string, now: Clock | undefined): Clock {
  if (now === undefined) return defaultClock();
  const read = checkedClock(action, now);
  let last = -Infinity;
  let offset = 0;
  return () => {
    const time = read();
    if (time < last) offset += last - time;
    last = time;
    return time + offset;
  };
}

function defaultClock(): Clock {
  // Looked up once, because on Node the global is a getter.
  const source = performance;
  if (!isWorkerd()) return () => source.now();
  // workerd gives 0 at global scope and the date in a request. That jump must count as no time.
  let origin = 0;
  return () => {
    const time = source.now();
    return time - (origin ||= time);
  };
}
