import { once } from "../../function/once.ts";
import { checkFunction } from "../../internal/check.ts";

/** A measurement that has begun. */
export interface RodsTimer {
  /** When it began. */
  start_time: Date;
  /** When it ended, once it has. */
  finish_time?: Date;
  /** The milliseconds between the two, once it has ended. */
  elapsed_time?: number;
  /**
   * Ends the measurement, and returns this timer. Further calls change nothing. Modern counterpart:
   * `stop` of the `Stopwatch` in `date`.
   */
  stop(): Required<RodsTimer>;
}

/** The type of {@linkcode Stopwatch}. */
export interface RodsStopwatch {
  /** Begins a measurement. Modern counterpart: `new Stopwatch()`, from `date`. */
  start(): RodsTimer;
  /** Times one call of `fn`. Modern counterpart: `Stopwatch.time`, from `date`. */
  time_sync(fn: () => unknown): Required<RodsTimer>;
  /**
   * Times `fn` until it calls `done`, and then gives `callback` the timer. Modern counterpart:
   * `Stopwatch.time`, from `date`, with a function that returns a promise.
   */
  time_async(
    fn: (done: () => void) => unknown,
    callback: (timer: Required<RodsTimer>) => unknown,
  ): void;
}

/**
 * Measures time by the system's clock. Modern counterpart: `Stopwatch` in `date`.
 *
 * @example
 * ```ts
 * import { Stopwatch } from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * const timer = Stopwatch.time_sync(() => "x".repeat(1000));
 * assert.equal(timer.elapsed_time, timer.finish_time.getTime() - timer.start_time.getTime());
 * ```
 */
export const Stopwatch: RodsStopwatch = {
  start() {
    const timer: RodsTimer = {
      start_time: new Date(),
      stop() {
        timer.finish_time ??= new Date();
        timer.elapsed_time = timer.finish_time.getTime() - timer.start_time.getTime();
        return timer as Required<RodsTimer>;
      },
    };
    return timer;
  },

  time_sync(fn) {
    checkFunction("time a call", "fn", fn);
    const timer = Stopwatch.start();
    fn();
    return timer.stop();
  },

  time_async(fn, callback) {
    checkFunction("time a call", "fn", fn);
    checkFunction("time a call", "callback", callback);
    const timer = Stopwatch.start();
    fn(once(() => void callback(timer.stop())));
  },
};
