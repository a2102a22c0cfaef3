/**
 * Drops the falsy items: `null`, `undefined`, `false`, `0`, `0n`, `NaN` and `""`.
 *
 * @module
 */

import { toArray } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/**
 * Drops the falsy items: `null`, `undefined`, `false`, `0`, `0n`, `NaN` and `""`. To keep zeros and
 * empty text, filter with `isNonNullish`.
 *
 * @example
 * ```ts
 * import { compact } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(compact(["a", "", null, "b", false]), ["a", "b"]);
 * ```
 *
 * @param items The items.
 * @returns A new array of the truthy ones.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function compact<T>(
  items: Collection<T>,
): Exclude<T, null | undefined | false | 0 | 0n | "">[] {
  const list = toArray("compact", "items", items);
  const kept: T[] = [];
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    if (item) kept.push(item);
  }
  return kept as never;
}
