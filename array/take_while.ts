/**
 * Gives the items before the first that fails a test.
 *
 * @module
 */

import { checkIterable, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Gives the items before the first that fails a test. A type guard narrows them.
 *
 * @example
 * ```ts
 * import { takeWhile } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const words = takeWhile(["a", "b", 1, "c"], (item) => typeof item === "string");
 * assert.deepEqual(words.map((word) => word.toUpperCase()), ["A", "B"]);
 * ```
 *
 * @param items The items.
 * @param by The guard.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function takeWhile<T, U extends T>(
  items: Collection<T>,
  by: (item: T, index: number) => item is U,
): U[];
/**
 * Gives the items before the first that fails a test. The test gets an item and its index;
 * es-toolkit's also gets the array. No later item is read, so the items may be endless.
 *
 * @example
 * ```ts
 * import { takeWhile } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(takeWhile([1, 2, 5, 1], (n) => n < 3), [1, 2]);
 * ```
 *
 * @param items The items.
 * @param by The test, or the property that must be truthy.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function takeWhile<T>(items: Collection<T>, by: ItemSelector<NoInfer<T>>): T[];
export function takeWhile<T>(items: Collection<T>, by: unknown): T[] {
  checkIterable("take items", "items", items);
  const passes = toReader<T>("take items", by);
  const taken: T[] = [];
  for (const item of items) {
    if (!passes(item, taken.length)) break;
    taken.push(item);
  }
  return taken;
}
