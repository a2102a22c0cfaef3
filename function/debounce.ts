/**
 * Delays a function until its calls stop.
 *
 * @module
 */

import { checkDuration, checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { postpone } from "./_postpone.ts";
import type { Debounced } from "./debounced.ts";

/** Options for {@linkcode debounce}. */
export interface DebounceOptions {
  /**
   * The longest that a stream of calls can put off a run.
   *
   * @default {Infinity}
   */
  maxWait?: number | undefined;
  /** Drops the call that waits, and every later one. */
  signal?: AbortSignal | undefined;
}

/**
 * Makes a function that runs `fn` once calls have stopped for `wait` milliseconds, with the `this`
 * and arguments of the last. An error that `fn` throws from the timer is uncaught.
 *
 * @example
 * ```ts
 * import { debounce } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * const saved: string[] = [];
 * const save = debounce((draft: string) => saved.push(draft), 500);
 * save("He");
 * save("Hello");
 * save.flush();
 * assert.deepEqual(saved, ["Hello"]);
 * ```
 *
 * @param fn The function to run.
 * @param wait The quiet time that must pass.
 * @param options A bound on the wait, and a signal.
 * @returns The debounced function, with `cancel`, `flush` and `pending`.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `wait` or `maxWait` is negative or `NaN`.
 */
export function debounce<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
  wait: number,
  options: DebounceOptions = {},
): Debounced<Args, Result, This> {
  checkFunction("debounce", "fn", fn);
  checkDuration("debounce", "wait", wait);
  const signal = signalOf("debounce", options);
  const { maxWait = Infinity } = options;
  checkDuration("debounce", "maxWait", maxWait);

  let deadline = Infinity;
  return postpone(fn, signal, {
    restarts: true,
    delay(pending) {
      const now = performance.now();
      if (!pending) deadline = now + maxWait;
      // No timer fires during a busy loop, so an overdue call runs from the loop itself.
      return now >= deadline ? undefined : Math.min(wait, deadline - now);
    },
  });
}
