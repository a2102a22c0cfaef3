/**
 * Gives the items that are in `a` or in `b`, each once.
 *
 * @module
 */

import { checkNoThirdList, toOperands } from "./_members.ts";
import type { Collection, ItemSelector } from "./types.ts";

/** Options of {@linkcode union}. */
export interface UnionOptions<T> {
  /**
   * The key that makes two items the same, read on both sides.
   *
   * @default {(item) => item}
   */
  by?: ItemSelector<T> | undefined;
}

/**
 * Gives the items that are in `a` or in `b`, each once, in linear time. With `by`, it does what
 * es-toolkit's `unionBy` does.
 *
 * @example
 * ```ts
 * import { union } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(union([3, 1, 3], [2, 1]), [3, 1, 2]);
 * assert.deepEqual(union(["Tea"], ["TEA", "Jam"], { by: (w) => w.toLowerCase() }), ["Tea", "Jam"]);
 * ```
 *
 * @param a Some items.
 * @param b Other items.
 * @param options What makes two items the same.
 * @returns A new array with the first of each, those of `a` before those of `b`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function union<T, U = T>(
  a: Collection<T>,
  b: Collection<U>,
  options: UnionOptions<NoInfer<T | U>> = {},
): (T | U)[] {
  checkNoThirdList("take a union", options);
  const { items, keys, others, otherKeys } = toOperands<T | U>("take a union", a, b, options);
  if (keys === items) return [...new Set(items.concat(others))];
  const seen = new Set<unknown>();
  const isNew = (key: unknown): boolean => seen.size < seen.add(key).size;
  const kept: (T | U)[] = [];
  for (let index = 0; index < items.length; index++) {
    if (isNew(keys[index])) kept.push(items[index]!);
  }
  for (let index = 0; index < others.length; index++) {
    if (isNew(otherKeys[index])) kept.push(others[index]!);
  }
  return kept;
}
