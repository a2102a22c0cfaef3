/**
 * Makes a function that runs `fn` at most once in `wait` milliseconds.
 *
 * @module
 */

import { checkDuration, checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { postpone } from "./_postpone.ts";
import type { Debounced } from "./debounced.ts";

/** Options for {@linkcode throttle}. */
export interface ThrottleOptions {
  /** Drops the call that waits, and every later one. */
  signal?: AbortSignal | undefined;
}

/** A throttled function, which has the same controls as a debounced one. */
export type Throttled<Args extends unknown[], Result = void, This = unknown> = Debounced<
  Args,
  Result,
  This
>;

/**
 * Makes a function that runs `fn` at most once in `wait` milliseconds. The first call runs at once.
 * Of those that come too soon, the last runs when the time is up, so the final state is never lost.
 * An error that `fn` throws from the timer is uncaught.
 *
 * @example
 * ```ts
 * import { throttle } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * const shown: number[] = [];
 * const showProgress = throttle((percent: number) => shown.push(percent), 60_000);
 * for (let percent = 0; percent <= 100; percent++) showProgress(percent);
 * showProgress.flush();
 * assert.deepEqual(shown, [0, 100]);
 * ```
 *
 * @param fn The function to run.
 * @param wait The time from one run to the next.
 * @param options A signal.
 * @returns The throttled function, with `cancel`, `flush` and `pending`.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `wait` is negative or `NaN`.
 */
export function throttle<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
  wait: number,
  options: ThrottleOptions = {},
): Throttled<Args, Result, This> {
  checkFunction("throttle", "fn", fn);
  checkDuration("throttle", "wait", wait);
  const signal = signalOf("throttle", options);

  let nextRun = -Infinity;
  return postpone(fn, signal, {
    restarts: false,
    delay() {
      const left = nextRun - performance.now();
      return left > 0 ? left : undefined;
    },
    onRun: () => nextRun = performance.now() + wait,
    onCancel: () => nextRun = -Infinity,
  });
}
