/**
 * Gives the items from the first that fails a test.
 *
 * @module
 */

import { toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Gives the items from the first that fails a test. The test gets an item and its index;
 * es-toolkit's also gets the array.
 *
 * @example
 * ```ts
 * import { dropWhile } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(dropWhile([1, 2, 5, 1], (n) => n < 3), [5, 1]);
 * ```
 *
 * @param items The items.
 * @param by The test, or the property that must be truthy.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function dropWhile<T>(items: Collection<T>, by: ItemSelector<NoInfer<T>>): T[] {
  const list = toArray("drop items", "items", items);
  const passes = toReader<T>("drop items", by);
  const start = list.findIndex((item, index) => !passes(item, index));
  return start < 0 ? [] : list.slice(start);
}
