/**
 * Gives the items of `a` that are not in `b`.
 *
 * @module
 */

import { toOperands } from "./_members.ts";
import type { Collection, ItemSelector } from "./types.ts";

/** Options of {@linkcode difference}. */
export interface DifferenceOptions<T> {
  /**
   * The key that makes two items the same, read on both sides.
   *
   * @default {(item) => item}
   */
  by?: ItemSelector<T> | undefined;
}

/**
 * Gives the items of `a` that are not in `b`, in linear time.
 *
 * @example
 * ```ts
 * import { difference } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(difference([1, 2, 1, 3], [2]), [1, 1, 3]);
 * assert.deepEqual(difference([{ id: 1 }, { id: 2 }], [{ id: 1 }], { by: "id" }), [{ id: 2 }]);
 * ```
 *
 * @param a The items to choose from.
 * @param b The items to leave out.
 * @param options What makes two items the same.
 * @returns A new array, with the order and the repeats of `a`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function difference<T, U = T>(
  a: Collection<T>,
  b: Collection<U>,
  options: DifferenceOptions<NoInfer<T | U>> = {},
): T[] {
  const { items, keys, otherKeys } = toOperands<T | U>("take a difference", a, b, options);
  const excluded = new Set(otherKeys);
  const kept: T[] = [];
  for (let index = 0; index < items.length; index++) {
    if (!excluded.has(keys[index])) kept.push(items[index] as T);
  }
  return kept;
}
