/**
 * Maps items with a concurrency limit, and reports every outcome.
 *
 * @module
 */

import { Mapping, place, plan } from "./_mapping.ts";
import type { MapConcurrentOptions } from "./map_concurrent.ts";

/**
 * Maps items with a concurrency limit, and reports each outcome as `Promise.allSettled` does.
 *
 * Unlike `mapConcurrent`, it goes on after a call fails or times out.
 *
 * @example
 * ```ts
 * import { mapSettled } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const outcomes = await mapSettled(["1", "{", "3"], (text) => JSON.parse(text), { concurrency: 2 });
 * assert.deepEqual(outcomes.map(({ status }) => status), ["fulfilled", "rejected", "fulfilled"]);
 * ```
 *
 * @param items Any iterable, async iterable or web stream.
 * @param fn Gets an item, its index, and a signal that aborts when its result is no longer wanted.
 * @param options The limits on the calls.
 * @returns The outcomes, in the order of the items.
 * @throws The error of the source, or the reason of `options.signal`.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export async function mapSettled<T, R>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T, index: number, signal: AbortSignal) => R,
  options: MapConcurrentOptions = {},
): Promise<PromiseSettledResult<Awaited<R>>[]> {
  const outcomes: PromiseSettledResult<Awaited<R>>[] = [];
  const mapping = new Mapping(plan(items, fn, options, Infinity), {
    value: (index, value) => place(outcomes, index, { status: "fulfilled", value }),
    error: (index, reason) => place(outcomes, index, { status: "rejected", reason }),
  });
  mapping.allow(Infinity);
  await mapping.finish();
  return outcomes;
}
