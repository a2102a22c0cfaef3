/**
 * Tells whether every item of `a` is in `b`.
 *
 * @module
 */

import { toOperands } from "./_members.ts";
import { countBy } from "./count_by.ts";
import type { Collection, ItemSelector } from "./types.ts";

/** Options of {@linkcode isSubset}. */
export interface IsSubsetOptions<T> {
  /**
   * Also requires that `b` has a member that `a` lacks.
   *
   * @default {false}
   */
  proper?: boolean | undefined;
  /**
   * Also requires that each member of `a` occurs exactly as often in `b`.
   *
   * @default {false}
   */
  sameCounts?: boolean | undefined;
  /**
   * The key that makes two items the same, read on both sides.
   *
   * @default {(item) => item}
   */
  by?: ItemSelector<T> | undefined;
}

/**
 * Tells whether every item of `a` is in `b`, in linear time.
 *
 * @example
 * ```ts
 * import { isSubset } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(isSubset([1, 1], [1, 2]), true);
 * assert.equal(isSubset([1, 1], [1, 2], { sameCounts: true }), false);
 * assert.equal(isSubset([2, 1], [1, 2], { proper: true }), false);
 * ```
 *
 * @param a The items to look for.
 * @param b The items to look among.
 * @param options Further conditions, and what makes two items the same.
 * @returns Whether `a` is a subset of `b`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function isSubset<T, U = T>(
  a: Collection<T>,
  b: Collection<U>,
  options: IsSubsetOptions<NoInfer<T | U>> = {},
): boolean {
  const { keys, otherKeys } = toOperands<T | U>("test for a subset", a, b, options);
  const counts = countBy(keys);
  const otherCounts = countBy(otherKeys);
  for (const [key, count] of counts) {
    if (options.sameCounts ? otherCounts.get(key) !== count : !otherCounts.has(key)) return false;
  }
  return !options.proper || counts.size < otherCounts.size;
}
