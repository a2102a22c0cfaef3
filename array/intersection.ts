/**
 * Gives the items of `a` that are also in `b`, each once.
 *
 * @module
 */

import { toOperands } from "./_members.ts";
import type { Collection, ItemSelector } from "./types.ts";

/** Options of {@linkcode intersection}. */
export interface IntersectionOptions<T> {
  /**
   * The key that makes two items the same, read on both sides.
   *
   * @default {(item) => item}
   */
  by?: ItemSelector<T> | undefined;
}

/**
 * Gives the items of `a` that are also in `b`, each once, in linear time.
 *
 * @example
 * ```ts
 * import { intersection } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(intersection([3, 1, 3, 2], [2, 3]), [3, 2]);
 * ```
 *
 * @param a The items to choose from.
 * @param b The items to look for.
 * @param options What makes two items the same.
 * @returns A new array, in the order of `a`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function intersection<T, U = T>(
  a: Collection<T>,
  b: Collection<U>,
  options: IntersectionOptions<NoInfer<T | U>> = {},
): T[] {
  const { items, keys, otherKeys } = toOperands<T | U>("intersect", a, b, options);
  const wanted = new Set(otherKeys);
  const kept: T[] = [];
  for (let index = 0; index < items.length; index++) {
    if (wanted.delete(keys[index])) kept.push(items[index] as T);
  }
  return kept;
}
