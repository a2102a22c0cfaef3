/**
 * Pads a copy of the items at its start.
 *
 * @module
 */

import { checkCount } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import { checkLength } from "./_length.ts";
import type { Collection } from "./types.ts";

/**
 * Pads a copy of the items at its start.
 *
 * @example
 * ```ts
 * import { padArrayStart } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(padArrayStart([1, 2], 4, 0), [0, 0, 1, 2]);
 * ```
 *
 * @param items The items. If there are enough already, all are kept.
 * @param length The length to reach, at most 100 million.
 * @param fill The value for each new place. An object is not copied. Default: `undefined`.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `length` is not a non-negative integer.
 * @throws {LimitError} If the result would have more than 100 million items.
 */
export function padArrayStart<T, F = undefined>(
  items: Collection<T>,
  length: number,
  fill?: F,
): (T | NoInfer<F>)[] {
  const list = toArray("pad", "items", items);
  checkCount("pad", "length", length, 0);
  checkLength("pad", length);
  const padding: (T | F)[] = [];
  while (padding.length + list.length < length) padding.push(fill as F);
  return padding.concat(list);
}
