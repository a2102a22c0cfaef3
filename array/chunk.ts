/**
 * Splits items into arrays of one size, of which the last may be shorter.
 *
 * @module
 */

import { checkCount } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/**
 * Splits items into arrays of one size, of which the last may be shorter.
 *
 * @example
 * ```ts
 * import { chunk } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(chunk([1, 2, 3, 4, 5], 2), [[1, 2], [3, 4], [5]]);
 * ```
 *
 * @param items The items.
 * @param size How many go in each array.
 * @returns The arrays; none if there are no items.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `size` is not a positive integer.
 */
export function chunk<T>(items: Collection<T>, size: number): T[][] {
  const list = toArray("chunk", "items", items);
  checkCount("chunk", "size", size, 1);
  const chunks: T[][] = [];
  for (let start = 0; start < list.length; start += size) {
    chunks.push(list.slice(start, start + size));
  }
  return chunks;
}
