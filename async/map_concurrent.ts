/**
 * Maps items with a concurrency limit.
 *
 * @module
 */

import { Mapping, place, plan } from "./_mapping.ts";

/** Options for {@linkcode mapConcurrent} and `mapSettled`. */
export interface MapConcurrentOptions {
  /**
   * The most calls that run at once.
   *
   * @default {Infinity}
   */
  concurrency?: number | undefined;
  /**
   * The milliseconds allowed for each call. A call that takes longer has its signal aborted, fails
   * with a `TimeoutError`, and no longer counts as running.
   *
   * @default {Infinity}
   */
  timeout?: number | undefined;
  /**
   * The fewest milliseconds between the starts of two calls.
   *
   * @default {0}
   */
  delay?: number | undefined;
  /** Aborts the calls that run, and rejects with the signal's reason without waiting for them. */
  signal?: AbortSignal | undefined;
}

/**
 * Maps items through an asynchronous function, a limited number at a time. An item is read only
 * when there is room for its call.
 *
 * After a call fails, nothing new starts, the source is closed and the signals of the running calls
 * abort. Once those calls have ended, the promise rejects with the first error. If the source
 * throws, the running calls are left to finish first.
 *
 * Calls may share a signal, so a call should remove the listeners that it adds.
 *
 * @example
 * ```ts
 * import { mapConcurrent, sleep } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const labels = await mapConcurrent([9, 1, 5], async (ms, index, signal) => {
 *   await sleep(ms, { signal });
 *   return `${index}: ${ms} ms`;
 * }, { concurrency: 2 });
 * assert.deepEqual(labels, ["0: 9 ms", "1: 1 ms", "2: 5 ms"]);
 * ```
 *
 * @param items Any iterable, async iterable or web stream.
 * @param fn Gets an item, its index, and a signal that aborts when its result is no longer wanted.
 * @param options The limits on the calls.
 * @returns The results, in the order of the items.
 * @throws The first error of `fn` or of the source, or the reason of `options.signal`.
 * @throws {TimeoutError} If a call exceeds `timeout`.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export async function mapConcurrent<T, R>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T, index: number, signal: AbortSignal) => R,
  options: MapConcurrentOptions = {},
): Promise<Awaited<R>[]> {
  const results: Awaited<R>[] = [];
  const mapping: Mapping<T, Awaited<R>> = new Mapping(plan(items, fn, options, Infinity), {
    value: (index, value) => place(results, index, value),
    error: (_, error) => mapping.stop({ error }),
  });
  mapping.allow(Infinity);
  await mapping.finish();
  return results;
}
