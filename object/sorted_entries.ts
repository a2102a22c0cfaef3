/**
 * Lists an object's entries in order of key or value.
 *
 * @module
 */

import { compareValues } from "../compare/compare_values.ts";
import { checkChoice, checkFunction } from "../internal/check.ts";
import { checkKeyed } from "./_check_keyed.ts";
import type { StringKey } from "./types.ts";

/** Options for {@linkcode sortedEntries}. */
export interface SortedEntriesOptions<T, By extends "key" | "value" = "key" | "value"> {
  /**
   * What to order by.
   *
   * @default {"key"}
   */
  by?: By | undefined;
  /**
   * Orders two keys or two values. `compareValues` ignores letter case.
   *
   * @default {compareValues}
   */
  compare?:
    | ((
      a: By extends "key" ? StringKey<T> : T[keyof T],
      b: By extends "key" ? StringKey<T> : T[keyof T],
    ) => number)
    | undefined;
}

/**
 * Lists an object's entries in order of key or value. Ties keep the object's own order.
 *
 * @example
 * ```ts
 * import { sortedEntries } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const votes = { tea: 7, coffee: 9, water: 2 };
 * assert.deepEqual(sortedEntries(votes)[0], ["coffee", 9]);
 * assert.deepEqual(sortedEntries(votes, { by: "value" })[0], ["water", 2]);
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam By What to order by.
 * @param object The object to read.
 * @param options The order.
 * @returns Pairs of key and value.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `by` is not one of its choices.
 */
export function sortedEntries<T extends object, By extends "key" | "value" = "key">(
  object: T,
  options?: SortedEntriesOptions<T, By>,
): [StringKey<T>, T[keyof T]][] {
  const { by = "key", compare = compareValues } = options ?? {};
  checkKeyed("sort entries", "object", object);
  checkChoice("sort entries", "by", by, ["key", "value"]);
  checkFunction("sort entries", "compare", compare);
  const part = by === "key" ? 0 : 1;
  return Object.entries(object).sort((a, b) => compare(a[part], b[part])) as never;
}
