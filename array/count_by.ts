/**
 * Counts how often each item or key occurs.
 *
 * @module
 */

import { itself, toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector, SelectedValue } from "./types.ts";

/**
 * Counts how often each item or key occurs.
 *
 * @example
 * ```ts
 * import { countBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([...countBy(["a", "b", "a"])], [["a", 2], ["b", 1]]);
 * assert.equal(countBy([1, 2, 3], (n) => n % 2 === 1).get(true), 2);
 * ```
 *
 * @param items The items.
 * @param by The key of an item. Default: the item itself.
 * @returns The count of each key, in the order in which the keys came.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function countBy<T, By extends ItemSelector<T> = (item: T) => T>(
  items: Collection<T>,
  by?: By,
): Map<SelectedValue<T, By>, number> {
  const list = toArray("count", "items", items);
  const read = by === undefined ? itself : toReader<T>("count", by);
  const counts = new Map<SelectedValue<T, By>, number>();
  for (let index = 0; index < list.length; index++) {
    const key = read(list[index]!, index) as SelectedValue<T, By>;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}
