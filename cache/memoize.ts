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
  /** How long a result is kept after the call returns, in milliseconds. Default: `Infinity`. */
  ttl?: number | undefined;
  /** The most results to keep; the least recently used goes first. Default: `Infinity`. */
  max?: number | undefined;
  /**
   * Which entry to evict when `max` is reached.
   *
   * @default {"recency"}
   */
  eviction?: EvictionPolicy | undefined;
  /**
   * For how many milliseconds past `ttl` a call answers with the old result, while one call of the
   * function refreshes it. Default: 0.
   */
  staleWhileRevalidate?: number | undefined;
  /**
   * For how many milliseconds past `ttl` the old result stands in for a throw or a rejection.
   * Default: 0.
   */
  staleIfError?: number | undefined;
  /** Hears of each failure that an old result hid from the caller. A throw from it is uncaught. */
  onError?: ((error: unknown) => void) | undefined;
  /** Replaces the clock, which is `performance.now`. It gives milliseconds, and never goes back. */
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
 * Remembers the results of a function. A throw is not remembered. A promise is shared while it is
 * pending, and forgotten if it rejects; that handles the rejection, so only those who await the
 * promise hear of it.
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
