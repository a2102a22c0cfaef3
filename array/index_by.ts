/**
 * Makes a table in which to look up items by key.
 *
 * @module
 */

import { checkChoice, checkObject, refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { toArray, toReader } from "./_arguments.ts";
import { groupBy } from "./group_by.ts";
import type { Collection, ItemSelector, SelectedValue } from "./types.ts";

/** What {@linkcode indexBy} does with items that share a key. */
export type IndexByDuplicates = "overwrite" | "skip" | "stack" | "merge";

/** Options of {@linkcode indexBy}. */
export interface IndexByOptions<D extends IndexByDuplicates = IndexByDuplicates> {
  /**
   * What to do with items that share a key.
   *
   * - `"overwrite"` keeps the last, and `"skip"` the first.
   * - `"stack"` keeps all: every value is then an array, even of one item.
   * - `"merge"` copies their own fields into a new plain object, one level deep. Later ones win.
   *
   * @default {"overwrite"}
   */
  duplicates?: D | undefined;
}

/**
 * Makes a table in which to look up items by key.
 *
 * @example
 * ```ts
 * import { indexBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const rows = [{ id: 7, name: "Ada" }, { id: 7, born: 1815 }];
 * assert.deepEqual(indexBy(rows, "id").get(7), { id: 7, born: 1815 });
 * const merged = indexBy(rows, "id", { duplicates: "merge" });
 * assert.deepEqual(merged.get(7), { id: 7, name: "Ada", born: 1815 });
 * ```
 *
 * @param items The items.
 * @param by The key of an item.
 * @param options What to do with items that share a key.
 * @returns The item of each key, in the order in which the keys first came.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `duplicates` is not one of its choices.
 */
export function indexBy<T, By extends ItemSelector<T>, D extends IndexByDuplicates = "overwrite">(
  items: Collection<T>,
  by: By,
  options?: IndexByOptions<D>,
): Map<SelectedValue<T, By>, NoInfer<D extends "stack" ? T[] : T>>;
export function indexBy<T>(
  items: Collection<T>,
  by: unknown,
  options: IndexByOptions = {},
): Map<unknown, unknown> {
  const list = toArray("index", "items", items);
  const read = toReader<T>("index", by);
  checkObject("index", "options", options);
  const { duplicates = "overwrite" } = options;
  checkChoice("index", "duplicates", duplicates, ["overwrite", "skip", "stack", "merge"]);
  if (duplicates === "stack") return groupBy(list, read);

  const table = new Map<unknown, unknown>();
  if (duplicates === "merge") {
    for (const [key, group] of groupBy(list, read)) {
      table.set(key, group.length === 1 ? group[0] : merge(group));
    }
    return table;
  }
  for (let index = 0; index < list.length; index++) {
    const key = read(list[index]!, index);
    if (duplicates === "overwrite" || !table.has(key)) table.set(key, list[index]);
  }
  return table;
}

function merge(group: readonly unknown[]): object {
  const merged = {};
  for (const item of group) {
    if (typeof item !== "object" || item === null || Array.isArray(item)) {
      refuse("index", "items", "objects in order to be merged", item);
    }
    const fields: Record<PropertyKey, unknown> = { ...item };
    for (const key of Reflect.ownKeys(fields)) setOwn(merged, key, fields[key]);
  }
  return merged;
}
