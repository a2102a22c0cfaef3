/**
 * Caches a function's results.
 *
 * @module
 */

import { checkFunction, checkLimit } from "../internal/check.ts";
import { clockOf } from "../internal/clock.ts";
import { createCallKey } from "./_call_key.ts";
import { checkEviction } from "./_memory/entries.ts";
import { StaleResults } from "./_memory/stale_results.ts";
import { reporterOf } from "./_reporter.ts";
import { staleWindowsOf, ttlOf } from "./_ttl.ts";
import { type EvictionPolicy, MemoryCache } from "./memory_cache.ts";

/** Options for {@linkcode memoize}. */
export interface MemoizeOptions<Args extends unknown[], This = unknown> {
  /**
   * Gives the key of a call, compared as in a `Map`. By default two calls are the same if `this`
   * and all their arguments are, objects being compared by identity.
   */
  key?: ((this: This, ...args: Args) => unknown) | undefined;
  /**
   * How long a result is kept after the call returns, in milliseconds.
   *
   * @default {Infinity}
   */
  ttl?: number | undefined;
  /**
   * The most results to keep.
   *
   * @default {Infinity}
   */
  max?: number | undefined;
  /**
   * Which entry to evict when `max` is reached.
   *
   * @default {"recency"}
   */
  eviction?: EvictionPolicy | undefined;
  /**
   * For this many milliseconds past `ttl`, a call returns the stale result at once. One call of the
   * function refreshes it.
   *
   * @default {0}
   */
  staleWhileRevalidate?: number | undefined;
  /**
   * For this many milliseconds past `ttl`, a call returns the stale result if the function throws
   * or rejects.
   *
   * @default {0}
   */
  staleIfError?: number | undefined;
  /** Called for each failure that a stale result hid from the caller. Its own error is uncaught. */
  onError?: ((error: unknown) => void) | undefined;
  /**
   * The clock, in milliseconds. Pass `() => Date.now()` in a test whose fake timers do not move
   * `performance.now`. A step back counts as no time.
   *
   * @default {() => performance.now()}
   */
  now?: (() => number) | undefined;
}

/** A function that remembers its results. */
export interface Memoized<Args extends unknown[], Result, This = unknown> {
  /** Returns the remembered result, or calls the function. */
  (this: This, ...args: Args): Result;
  /** Forgets every result. */
  clear(): void;
}

/**
 * Caches the results of a function by its arguments.
 *
 * A thrown error is not cached. A promise is shared while it is pending, and removed if it rejects.
 * That counts as handling the rejection, so only the callers that await the promise see it.
 *
 * @example
 * ```ts
 * import { memoize } from "@haversack/util/cache";
 * import assert from "node:assert/strict";
 *
 * const formatter = memoize(
 *   (locale: string, currency: string) =>
 *     new Intl.NumberFormat(locale, { style: "currency", currency }),
 *   { max: 100 },
 * );
 * assert.equal(formatter("en", "EUR"), formatter("en", "EUR"));
 * assert.notEqual(formatter("en", "EUR"), formatter("en", "USD"));
 * ```
 *
 * @param fn The function whose results to remember.
 * @param options What makes two calls the same, and how much to keep for how long.
 * @returns A function with the same arguments and result.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export function memoize<Args extends unknown[], Result, This = unknown>(
  fn: (this: This, ...args: Args) => Result,
  options: NoInfer<MemoizeOptions<Args, This>> = {},
): Memoized<Args, Result, This> {
  checkFunction("memoize", "fn", fn);
  const ttl = ttlOf("memoize", options, Infinity);
  const { key: keyOf, max = Infinity, eviction } = options;
  if (keyOf !== undefined) checkFunction("memoize", "key", keyOf);
  checkLimit("memoize", "max", max, 1);
  checkEviction("memoize", "eviction", eviction);
  const stale = staleWindowsOf("memoize", options);
  const report = reporterOf<void>("memoize", options.onError);
  const now = clockOf("memoize", options.now);
  const callKey = createCallKey();
  const cache = stale.grace > 0
    ? new StaleResults<Result>({ ttl, max, eviction, stale, now, report })
    : new MemoryCache<unknown, Result>({ ttl, max, eviction, now: options.now });

  function memoized(this: This, ...args: Args): Result {
    const key = keyOf ? keyOf.apply(this, args) : callKey(this, args);
    if (cache instanceof StaleResults) return cache.get(key, () => fn.apply(this, args));
    const known = cache.get(key);
    if (known !== undefined || cache.has(key)) return known as Result;
    const result = fn.apply(this, args);
    cache.set(key, result);
    // Other thenables are left alone, since calling `then` sets some of them to work.
    if (result instanceof Promise) {
      result.catch(() => cache.get(key) === result && cache.delete(key));
    }
    return result;
  }
  return Object.assign(memoized, { clear: () => cache.clear() });
}
