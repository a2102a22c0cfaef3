/**
 * Waits for a time.
 *
 * @module
 */

import { checkDuration } from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";

/** Options for {@linkcode sleep}. */
export interface SleepOptions {
  /** Ends the wait, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Waits for a time. Any number of waits can share one signal.
 *
 * @example
 * ```ts
 * import { sleep } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * await sleep(5);
 * const signal = AbortSignal.timeout(5);
 * await assert.rejects(sleep(Infinity, { signal }), { name: "TimeoutError" });
 * ```
 *
 * @param ms The milliseconds to wait, from 0 to `Infinity`.
 * @param options A signal that ends the wait.
 * @returns A promise that resolves when the time is up.
 * @throws The reason of `options.signal`, if it aborts.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export function sleep(ms: number, options: SleepOptions = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    checkDuration("sleep", "ms", ms);
    const signal = signalOf("sleep", options);
    signal?.throwIfAborted();
    const stopTimer = startTimer(() => {
      unwatch();
      resolve();
    }, ms);
    const unwatch = onAbort(signal, () => {
      stopTimer();
      reject(signal!.reason);
    });
  });
}
