/**
 * Drops repeated items, keeping the first of each.
 *
 * @module
 */

import { toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Drops repeated items, keeping the first of each.
 *
 * @example
 * ```ts
 * import { unique } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(unique([3, 1, 3, 2, 1]), [3, 1, 2]);
 * assert.deepEqual(unique(["Tea", "TEA", "Jam"], (word) => word.toLowerCase()), ["Tea", "Jam"]);
 * ```
 *
 * @param items The items.
 * @param by The key that makes two items the same. Default: the item itself.
 * @returns A new array, in the order of `items`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function unique<T>(items: Collection<T>, by?: ItemSelector<NoInfer<T>>): T[] {
  const list = toArray("drop repeats", "items", items);
  if (by === undefined) return [...new Set(list)];
  const read = toReader<T>("drop repeats", by);
  const seen = new Set<unknown>();
  const kept: T[] = [];
  for (let index = 0; index < list.length; index++) {
    const item = list[index]!;
    // Watching the size takes one hash operation, where `has` and `add` take two.
    if (seen.size < seen.add(read(item, index)).size) kept.push(item);
  }
  return kept;
}
