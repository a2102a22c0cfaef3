/**
 * Pads a copy of the items at its end.
 *
 * @module
 */

import { checkCount } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import { checkLength } from "./_length.ts";
import type { Collection } from "./types.ts";

/**
 * Pads a copy of the items at its end.
 *
 * @example
 * ```ts
 * import { padArrayEnd } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(padArrayEnd(["a"], 3, null), ["a", null, null]);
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
export function padArrayEnd<T, F = undefined>(
  items: Collection<T>,
  length: number,
  fill?: F,
): (T | NoInfer<F>)[] {
  const padded: (T | F)[] = [...toArray("pad", "items", items)];
  checkCount("pad", "length", length, 0);
  checkLength("pad", length);
  while (padded.length < length) padded.push(fill as F);
  return padded;
}
