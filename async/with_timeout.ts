/**
 * Puts a time limit on a promise or a call.
 *
 * @module
 */

import { TimeoutError } from "../errors/timeout_error.ts";
import { bindContext } from "../internal/async_context.ts";
import { checkDuration, refuse } from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";

/** Options for {@linkcode withTimeout}. */
export interface WithTimeoutOptions {
  /** Ends the wait early, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Puts a time limit on a promise or a call.
 *
 * Prefer a function to a promise. Its signal aborts when the wait ends early, so the work can stop
 * too. A result or an error that comes after that is ignored.
 *
 * @example
 * ```ts
 * import { sleep, withTimeout } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await withTimeout(Promise.resolve("quick"), 1000), "quick");
 *
 * const slow = withTimeout((signal) => sleep(60_000, { signal }), 5);
 * await assert.rejects(slow, { name: "TimeoutError", timeout: 5 });
 * ```
 *
 * @param work A promise, or a function that starts the work.
 * @param ms The milliseconds allowed, from 0 to `Infinity`.
 * @param options A signal that ends the wait early.
 * @returns The result of the work.
 * @throws {TimeoutError} If `ms` passes first.
 * @throws The error of the work, or the reason of `options.signal`.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export async function withTimeout<T>(
  work: PromiseLike<T> | ((signal: AbortSignal) => T | PromiseLike<T>),
  ms: number,
  options: WithTimeoutOptions = {},
): Promise<T> {
  const action = "set a timeout";
  if (typeof work !== "function") {
    if (typeof work?.then !== "function") refuse(action, "work", "a promise or a function", work);
    // If this call rejects before it awaits the promise, the promise must not go unhandled.
    if (work instanceof Promise) work.catch(() => {});
  }
  checkDuration(action, "ms", ms);
  const signal = signalOf(action, options);
  signal?.throwIfAborted();

  const controller = new AbortController();
  let stopTimer: (() => void) | undefined;
  let unwatch: (() => void) | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      const giveUp = (reason: unknown): void => {
        reject(reason);
        controller.abort(reason);
      };
      stopTimer = startTimer(
        () => giveUp(new TimeoutError(`Timed out after ${ms} ms`, { timeout: ms })),
        ms,
      );
      // The work's own abort listeners must not run in the context of whoever aborts.
      if (signal) unwatch = onAbort(signal, bindContext(() => giveUp(signal.reason)));
      const result = typeof work === "function" ? work(controller.signal) : work;
      Promise.resolve(result).then(resolve, reject);
    });
  } finally {
    stopTimer?.();
    unwatch?.();
  }
}
