/**
 * Gives the items that are on one side only, each once.
 *
 * @module
 */

import { checkNoThirdList, toOperands } from "./_members.ts";
import type { Collection, ItemSelector } from "./types.ts";

/** Options of {@linkcode symmetricDifference}. */
export interface SymmetricDifferenceOptions<T> {
  /**
   * The key that makes two items the same, read on both sides.
   *
   * @default {(item) => item}
   */
  by?: ItemSelector<T> | undefined;
}

/**
 * Gives the items that are on one side only, each once, in linear time. It does what es-toolkit's
 * `xor` and `xorBy` do.
 *
 * @example
 * ```ts
 * import { symmetricDifference } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(symmetricDifference([1, 2, 1], [2, 3]), [1, 3]);
 * ```
 *
 * @param a Some items.
 * @param b Other items.
 * @param options What makes two items the same.
 * @returns A new array with the first of each, those of `a` before those of `b`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function symmetricDifference<T, U = T>(
  a: Collection<T>,
  b: Collection<U>,
  options: SymmetricDifferenceOptions<NoInfer<T | U>> = {},
): (T | U)[] {
  const action = "take a symmetric difference";
  checkNoThirdList(action, options);
  const { items, keys, others, otherKeys } = toOperands<T | U>(action, a, b, options);
  return onlyIn(items, keys, otherKeys).concat(onlyIn(others, otherKeys, keys));
}

/** The first item for each of `keys` that is not among `excluded`. */
function onlyIn<T>(
  items: readonly T[],
  keys: readonly unknown[],
  excluded: readonly unknown[],
): T[] {
  const seen = new Set(excluded);
  const kept: T[] = [];
  for (let index = 0; index < items.length; index++) {
    if (seen.size < seen.add(keys[index]).size) kept.push(items[index]!);
  }
  return kept;
}
