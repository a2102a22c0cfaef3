/**
 * Tells whether two collections are equal as sets, whatever their order.
 *
 * @module
 */

import { toOperands } from "./_members.ts";
import { countBy } from "./count_by.ts";
import type { Collection, ItemSelector } from "./types.ts";

/** Options of {@linkcode hasSameMembers}. */
export interface HasSameMembersOptions<T> {
  /**
   * Also requires that each member occurs equally often on both sides.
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
 * Tells whether two collections are equal as sets, whatever their order, in linear time.
 *
 * @example
 * ```ts
 * import { hasSameMembers } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(hasSameMembers([1, 2, 2], [2, 1]), true);
 * assert.equal(hasSameMembers([1, 2, 2], [2, 1], { sameCounts: true }), false);
 * ```
 *
 * @param a Some items.
 * @param b Other items.
 * @param options Whether repeats count, and what makes two items the same.
 * @returns Whether each has every member of the other.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function hasSameMembers<T, U = T>(
  a: Collection<T>,
  b: Collection<U>,
  options: HasSameMembersOptions<NoInfer<T | U>> = {},
): boolean {
  const { keys, otherKeys } = toOperands<T | U>("compare members", a, b, options);
  const counts = countBy(keys);
  const otherCounts = countBy(otherKeys);
  for (const [key, count] of counts) {
    if (options.sameCounts ? otherCounts.get(key) !== count : !otherCounts.has(key)) return false;
  }
  return counts.size === otherCounts.size;
}
