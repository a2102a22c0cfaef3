/**
 * Drops each `null` and `undefined` from the end of a copy of the items.
 *
 * @module
 */

import { toArray } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/**
 * Drops each `null` and `undefined` from the end of a copy of the items.
 *
 * @example
 * ```ts
 * import { dropTrailingNullish } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(dropTrailingNullish([1, null, 0, null, undefined]), [1, null, 0]);
 * ```
 *
 * @param items The items.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function dropTrailingNullish<T>(items: Collection<T>): T[] {
  const list = toArray("drop trailing nullish items", "items", items);
  return list.slice(0, list.findLastIndex((item) => item !== undefined && item !== null) + 1);
}
