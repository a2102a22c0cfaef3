import { sleep } from "../../async/sleep.ts";
import { checkFunction } from "../../internal/check.ts";

/** The type of {@linkcode async}. */
export interface GuyAsync {
  /**
   * Calls `fn` on the next turn of the event loop, and returns the handle, for `clearImmediate`.
   * Modern counterpart: `setImmediate`.
   */
  defer(fn: () => unknown): ReturnType<typeof setImmediate>;
  /**
   * Calls `fn` after some seconds, and returns the timer, for `clearTimeout`. Modern counterpart:
   * `setTimeout`, whose limit of about 24 days holds here too.
   */
  after(seconds: number, fn: () => unknown): ReturnType<typeof setTimeout>;
  /** Waits for some seconds. Modern counterpart: `sleep` in `async`, which takes milliseconds. */
  sleep(seconds: number): Promise<void>;
}

/**
 * Timers that count in seconds. Modern counterpart: the `async` topic.
 *
 * @example
 * ```ts
 * import { async } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * let rang = false;
 * async.after(0.001, () => rang = true);
 * await async.sleep(0.02);
 * assert.ok(rang);
 * ```
 */
export const async: GuyAsync = {
  defer(fn) {
    checkFunction("defer", "fn", fn);
    return setImmediate(fn);
  },

  after(seconds, fn) {
    checkFunction("start a timer", "fn", fn);
    return setTimeout(fn, toMilliseconds(seconds));
  },

  sleep: (seconds) => sleep(toMilliseconds(seconds)),
};

/** As with `setTimeout`, a time that is past or missing means no wait. */
function toMilliseconds(seconds: number): number {
  return seconds > 0 ? seconds * 1000 : 0;
}
