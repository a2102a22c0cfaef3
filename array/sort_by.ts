import type { Comparator } from "../compare/comparator.ts";
import { compareValues } from "../compare/compare_values.ts";
import { checkFunction, checkObject } from "../internal/check.ts";
import { toArray, toReader } from "./_arguments.ts";
import { isMissing } from "./_order.ts";
import type { Collection, ItemSelector, SelectedValue } from "./types.ts";

/** Options of {@linkcode sortBy}. */
export interface SortByOptions<K = unknown> {
  /** Puts the greatest key first. Default: false. */
  descending?: boolean | undefined;
  /** Compares keys, as an `Intl.Collator`'s `compare` does. Default: `compareValues`. */
  compare?: Comparator<K> | undefined;
}

/**
 * Sorts a copy of the items by a key, which is read once for each. Numbers and dates go by size,
 * strings without regard to case, and arrays item by item, which sorts by several keys. In both
 * directions ties keep their order, and nullish keys, `NaN` and invalid dates go last.
 *
 * @example
 * ```ts
 * import { sortBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(sortBy(["pear", "fig", "date"], "length"), ["fig", "pear", "date"]);
 * assert.deepEqual(sortBy(["pear", "fig", "date"], (w) => [w.length, w]), ["fig", "date", "pear"]);
 * assert.deepEqual(sortBy([9, null, 10], (n) => n, { descending: true }), [10, 9, null]);
 * ```
 *
 * @param items The items.
 * @param by The key of an item.
 * @param options The direction, and how to compare keys.
 * @returns A new array.
 */
export function sortBy<T, By extends ItemSelector<T>>(
  items: Collection<T>,
  by: By,
  options?: SortByOptions<NoInfer<NonNullable<SelectedValue<T, By>>>>,
): T[];
export function sortBy<T>(items: Collection<T>, by: unknown, options: SortByOptions = {}): T[] {
  const list = toArray("sort", "items", items);
  const read = toReader<T>("sort", by);
  checkObject("sort", "options", options);
  const { descending = false, compare = compareValues } = options;
  checkFunction("sort", "compare", compare);
  const keyed: { item: T; key: unknown }[] = [];
  const missing: T[] = [];
  for (let index = 0; index < list.length; index++) {
    const item = list[index]!;
    const key = read(item, index);
    if (isMissing(key)) missing.push(item);
    else keyed.push({ item, key });
  }
  keyed.sort(descending ? (a, b) => compare(b.key, a.key) : (a, b) => compare(a.key, b.key));
  return keyed.map(({ item }) => item).concat(missing);
}
