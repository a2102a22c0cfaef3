/**
 * Adds up a number from each item.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Adds up a number from each item. Nullish values count as 0, and any other that is not a number,
 * such as `"5"`, is an error.
 *
 * @example
 * ```ts
 * import { sumBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(sumBy([{ size: 2 }, { size: null }, { size: 5 }], "size"), 7);
 * ```
 *
 * @param items The items.
 * @param by The number of an item.
 * @returns The sum; 0 if there are no items.
 * @throws {TypeError} If an argument has the wrong type, or `by` gives something other than a
 * number or nothing.
 */
export function sumBy<T>(
  items: Collection<T>,
  by: ItemSelector<NoInfer<T>, number | null | undefined>,
): number {
  const list = toArray("sum", "items", items);
  const read = toReader<T>("sum", by);
  let sum = 0;
  for (let index = 0; index < list.length; index++) {
    const value = read(list[index]!, index) ?? 0;
    if (typeof value !== "number") refuse("sum", "by", `a number for items[${index}]`, value);
    sum += value;
  }
  return sum;
}
