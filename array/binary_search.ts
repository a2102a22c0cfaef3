/**
 * Finds a key in sorted items.
 *
 * @module
 */

import type { Comparator } from "../compare/comparator.ts";
import { compareValues } from "../compare/compare_values.ts";
import { checkFunction, checkObject, refuse } from "../internal/check.ts";
import { itself, toArray, toReader } from "./_arguments.ts";
import { compareKeys, presentOrUndefined } from "./_order.ts";
import type { Collection, ItemSelector, SelectedValue } from "./types.ts";

/** Options of {@linkcode binarySearch}: how the items are sorted, in the terms of `sortBy`. */
export interface BinarySearchOptions<K = unknown> {
  /**
   * Whether the greatest key is first.
   *
   * @default {false}
   */
  descending?: boolean | undefined;
  /**
   * Compares keys.
   *
   * @default {compareValues}
   */
  compare?: Comparator<K> | undefined;
}

/**
 * Finds a key in sorted items, in logarithmic time if they are an array or a typed array. They must
 * be in the order that `sortBy` gives with the same options. That order disregards the case of
 * strings, so pass `compare` for mixed case that a plain `sort()` has ordered.
 *
 * @example
 * ```ts
 * import { binarySearch } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(binarySearch([10, 20, 30], 20), 1);
 *
 * const missing = binarySearch([10, 20, 30], 25);
 * assert.ok(missing < 0);
 * assert.deepEqual([10, 20, 30].toSpliced(~missing, 0, 25), [10, 20, 25, 30]);
 * ```
 *
 * @param items The sorted items.
 * @param key The key to look for.
 * @param options How the items are sorted.
 * @returns The index of the first item with that key. If there is none, a negative number, whose
 * complement (`~result`) is the index where it would go.
 * @throws {TypeError} If an argument has the wrong type, or `key` has no order and `compare` is not
 * given.
 */
export function binarySearch<T>(
  items: Collection<T>,
  key: NoInfer<T>,
  options?: BinarySearchOptions<NoInfer<NonNullable<T>>> & { by?: undefined },
): number;
/**
 * Finds an item by a key that is read from it, in items that `sortBy` has sorted by that key.
 *
 * @example
 * ```ts
 * import { binarySearch } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(binarySearch([{ id: 4 }, { id: 7 }], 7, { by: "id" }), 1);
 * ```
 *
 * @param items The sorted items.
 * @param key The key to look for.
 * @param options The key of an item, as `by`, and how the items are sorted.
 * @returns The index of the first item with that key, or the complement of where it would go.
 * @throws {TypeError} If an argument has the wrong type, or `key` has no order and `compare` is not
 * given.
 */
export function binarySearch<T, By extends ItemSelector<T>>(
  items: Collection<T>,
  key: NoInfer<SelectedValue<T, By>>,
  options: { by: By } & BinarySearchOptions<NoInfer<NonNullable<SelectedValue<T, By>>>>,
): number;
export function binarySearch<T>(
  items: Collection<T>,
  key: unknown,
  options: BinarySearchOptions & { by?: unknown } = {},
): number {
  const isTyped = ArrayBuffer.isView(items) && "length" in items;
  const list = isTyped ? items as ArrayLike<T> : toArray("search", "items", items);
  checkObject("search", "options", options);
  const { by = itself, descending, compare = compareValues } = options;
  const read = toReader<T>("search", by);
  checkFunction("search", "compare", compare);
  const wanted = presentOrUndefined(key);
  // An object without an order ties with every other, so the first item would always be found.
  if (!options.compare && typeof wanted === "object" && compareValues(wanted, {}) === 0) {
    refuse("search", "key", 'a value with an order, unless "compare" is given', key);
  }
  let low = 0;
  let isFound = false;
  for (let high = list.length; low < high;) {
    const middle = Math.floor((low + high) / 2);
    const found = presentOrUndefined(read(list[middle]!, middle));
    const side = compareKeys(found, wanted, descending, compare);
    if (side < 0) low = middle + 1;
    else high = middle;
    isFound ||= side === 0;
  }
  return isFound ? low : -low - 1;
}
