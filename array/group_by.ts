/**
 * Gathers the items that share a key.
 *
 * @module
 */

import { toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector, SelectedValue } from "./types.ts";

/**
 * Gathers the items that share a key.
 *
 * @example
 * ```ts
 * import { groupBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const byLength = groupBy(["fig", "pear", "yam"], "length");
 * assert.deepEqual([...byLength], [[3, ["fig", "yam"]], [4, ["pear"]]]);
 * ```
 *
 * @param items The items.
 * @param by The key of an item.
 * @returns The items of each key. Keys and items are in the order in which they came.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function groupBy<T, By extends ItemSelector<T>>(
  items: Collection<T>,
  by: By,
): Map<SelectedValue<T, By>, T[]> {
  const list = toArray("group", "items", items);
  const read = toReader<T>("group", by);
  const groups = new Map<SelectedValue<T, By>, T[]>();
  for (let index = 0; index < list.length; index++) {
    const item = list[index]!;
    const key = read(item, index) as SelectedValue<T, By>;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
