/**
 * Retries a call with exponential backoff.
 *
 * @module
 */

import { checkDuration, checkFunction, checkLimit, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { neverAborted } from "../internal/signal_pool.ts";
import { callAbortably } from "../internal/abortable.ts";
import { sleep } from "./sleep.ts";

/** Options for {@linkcode retry}. */
export interface RetryOptions {
  /**
   * The most calls to make, the first included. May be `Infinity`.
   *
   * @default {3}
   */
  attempts?: number | undefined;
  /**
   * The wait after the first failure, in milliseconds. It grows by `factor` after each further
   * failure.
   *
   * A function gets the number of the failed attempt, from 1, and its error. Its result is the
   * wait, which only an explicit `maxDelay` can shorten. If it returns `undefined`, the default
   * wait applies.
   *
   * @default {100}
   */
  delay?: number | ((attempt: number, error: unknown) => number | undefined) | undefined;
  /**
   * What each wait is multiplied by to give the next; 1 keeps it constant.
   *
   * @default {2}
   */
  factor?: number | undefined;
  /**
   * The longest wait, in milliseconds. If `delay` is longer than the default, `delay` is the
   * default.
   *
   * @default {30000}
   */
  maxDelay?: number | undefined;
  /**
   * The share of each wait, from 0 to 1, that may be cut at random, so that clients which failed
   * together do not come back together. `true` means 1.
   *
   * @default {0}
   */
  jitter?: number | boolean | undefined;
  /**
   * Decides whether to try again. It is not called after the last attempt.
   *
   * @default {() => true}
   */
  shouldRetry?: ((error: unknown, attempt: number) => boolean | PromiseLike<boolean>) | undefined;
  /** Stops at once, during an attempt too, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

const FIRST_DELAY = 100;
const GROWTH_LIMIT = 30_000;

/**
 * Calls a function until it succeeds, waiting longer after each failure.
 *
 * @example
 * ```ts
 * import { retry } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const reply = await retry((attempt) => {
 *   if (attempt < 3) throw new Error("busy");
 *   return `served on attempt ${attempt}`;
 * }, { attempts: 5, delay: 1, jitter: true });
 * assert.equal(reply, "served on attempt 3");
 * ```
 *
 * @param fn Gets the number of the attempt, from 1, and a signal that follows `options.signal`.
 * @param options How often to try, and how long to wait in between.
 * @returns The result of the first attempt that succeeds.
 * @throws The error of the last attempt, or the reason of `options.signal`.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export async function retry<T>(
  fn: (attempt: number, signal: AbortSignal) => T | PromiseLike<T>,
  options: RetryOptions = {},
): Promise<T> {
  checkFunction("retry", "fn", fn);
  const signal = signalOf("retry", options);
  const { attempts = 3, shouldRetry = () => true } = options;
  checkLimit("retry", "attempts", attempts, 1);
  checkFunction("retry", "shouldRetry", shouldRetry);
  const waitAfter = backoff(options);

  for (let attempt = 1;; attempt++) {
    try {
      return await callAbortably(() => fn(attempt, signal ?? neverAborted()), signal);
    } catch (error) {
      signal?.throwIfAborted();
      if (attempt === attempts) throw error;
      const again = await callAbortably(() => shouldRetry(error, attempt), signal);
      signal?.throwIfAborted();
      if (!again) throw error;
      await sleep(waitAfter(attempt, error), { signal });
    }
  }
}

/** Checks the options about waits, and returns the function that gives each wait. */
function backoff(options: RetryOptions): (attempt: number, error: unknown) => number {
  const { delay = FIRST_DELAY, factor = 2, maxDelay, jitter = 0 } = options;
  const first = typeof delay === "function" ? FIRST_DELAY : delay;
  const share = typeof jitter === "boolean" ? Number(jitter) : jitter;
  checkDuration("retry", "delay", first);
  if (maxDelay !== undefined) checkDuration("retry", "maxDelay", maxDelay);
  if (!Number.isFinite(factor) || factor < 1) {
    refuse("retry", "factor", "a finite number of at least 1", factor, "number");
  }
  if (typeof share !== "number" || !(share >= 0 && share <= 1)) {
    refuse("retry", "jitter", "a boolean or a number from 0 to 1", jitter, "number");
  }

  return (attempt, error) => {
    const chosen = typeof delay === "function" ? delay(attempt, error) : undefined;
    if (chosen !== undefined) {
      checkDuration("retry", "delay()", chosen);
      return Math.min(chosen, maxDelay ?? Infinity);
    }
    // The power overflows after many attempts, and 0 times Infinity is NaN.
    const grown = first === 0 ? 0 : first * factor ** (attempt - 1);
    const wait = Math.min(grown, maxDelay ?? Math.max(first, GROWTH_LIMIT));
    return wait * (1 - share * Math.random());
  };
}
