/**
 * Sorts a copy of the items by one or more keys, each in its own direction.
 *
 * @module
 */

import type { Comparator } from "../compare/comparator.ts";
import { compareValues } from "../compare/compare_values.ts";
import { checkFunction, checkObject } from "../internal/check.ts";
import { readKeys, toArray, toReader } from "./_arguments.ts";
import { compareKeys, presentOrUndefined } from "./_order.ts";
import type { Collection, ItemSelector, SelectedValue } from "./types.ts";

/** Options of {@linkcode sortBy}. */
export interface SortByOptions<K = unknown> {
  /**
   * Puts the greatest key first.
   *
   * @default {false}
   */
  descending?: boolean | undefined;
  /**
   * Compares keys, as an `Intl.Collator`'s `compare` does.
   *
   * @default {compareValues}
   */
  compare?: Comparator<K> | undefined;
}

/** One of the keys of {@linkcode sortBy}: what to read, alone or with how to order it. */
export type SortKey<T> = ItemSelector<T> | {
  /** The key of an item. */
  by: ItemSelector<T>;
  /** Puts the greatest key first. If left out, the options decide. */
  descending?: boolean | undefined;
  /** Compares these keys. If left out, the options decide. */
  compare?: Comparator<never> | undefined;
};

/**
 * Sorts a copy of the items by one or more keys, each in its own direction. A later key decides
 * only among items that tie on the earlier ones, and each is ordered as a single key is.
 *
 * Unlike es-toolkit's `sortBy` and `orderBy`, it reads each key once, disregards the case of
 * strings, and puts nullish keys and `NaN` last in both directions.
 *
 * @example
 * ```ts
 * import { sortBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const players = [{ name: "Cy", score: 7 }, { name: "Bo", score: 9 }, { name: "Al", score: 7 }];
 * const ranked = sortBy(players, [{ by: "score", descending: true }, (player) => player.name]);
 * assert.deepEqual(ranked.map((player) => player.name), ["Bo", "Al", "Cy"]);
 * ```
 *
 * @param items The items.
 * @param by The keys, the weightiest first.
 * @param options The direction and the comparison for the keys that have none of their own.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function sortBy<T>(
  items: Collection<T>,
  by: readonly SortKey<NoInfer<T>>[],
  options?: SortByOptions<never>,
): T[];
/**
 * Sorts a copy of the items by a key, which is read once for each. Numbers, dates and Temporal
 * values go by size,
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
 * @throws {TypeError} If an argument has the wrong type.
 */
export function sortBy<T, By extends ItemSelector<T>>(
  items: Collection<T>,
  by: By,
  options?: SortByOptions<NoInfer<NonNullable<SelectedValue<T, By>>>>,
): T[];
export function sortBy<T>(
  items: Collection<T>,
  by: unknown,
  options: SortByOptions<never> = {},
): T[] {
  const list = toArray("sort", "items", items);
  checkObject("sort", "options", options);
  const columns = Array.isArray(by)
    ? Array.from(by, (key, index) => {
      const name = `by[${index}]`;
      if (typeof key !== "object" || key === null) return readColumn(list, key, name, options);
      const { descending = options.descending, compare = options.compare } = key;
      return readColumn(list, key.by, `${name}.by`, { descending, compare });
    })
    : [readColumn(list, by, "by", options)];
  const indices = readKeys(list, (_, index) => index) as number[];
  return indices.sort((a, b) => {
    let order = 0;
    for (let index = 0; !order && index < columns.length; index++) {
      const { keys, descending, compare } = columns[index]!;
      order = compareKeys(keys[a], keys[b], descending, compare);
    }
    return order;
  }).map((index) => list[index]!);
}

/** Reads one key of every item. */
function readColumn<T>(
  list: readonly T[],
  by: unknown,
  name: string,
  { descending, compare = compareValues }: SortByOptions<never>,
): { keys: unknown[]; descending: boolean | undefined; compare: Comparator<unknown> } {
  const read = toReader<T>("sort", by, name);
  checkFunction("sort", "compare", compare);
  const keys = readKeys(list, (item, index) => presentOrUndefined(read(item, index)));
  return { keys, descending, compare: compare as Comparator<unknown> };
}
