import { checkFinite, checkFunction } from "../internal/check.ts";

/** Checks the `now` option, and returns it, or else the monotonic clock. */
export function clockOf(action: string, now: (() => number) | undefined): () => number {
  if (now === undefined) return monotonicClock();
  checkFunction(action, "now", now);
  return () => {
    const time = now();
    // With a Date, say, every entry would silently count as expired.
    checkFinite("read a cache's clock", "now()", time);
    return time;
  };
}

function monotonicClock(): () => number {
  // Looked up once, because on Node the global is a getter.
  const source = performance;
  return () => source.now();
}
