/**
 * Gives the arithmetic mean.
 *
 * @module
 */

import { toList, total } from "./_numbers.ts";

/**
 * Gives the arithmetic mean. Unlike es-toolkit's, it refuses what is not a number, and stays finite
 * where only the sum is too large.
 *
 * @example
 * ```ts
 * import { mean } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(mean([1, 2, 6]), 3);
 * ```
 *
 * @param numbers An array, a typed array or any other finite iterable.
 * @returns The mean; `NaN` if there are no numbers, or one is `NaN`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function mean(numbers: Iterable<number> & object): number {
  const list = toList("take a mean", numbers);
  const sum = total("take a mean", list);
  if (Number.isFinite(sum) || list.length === 0) return sum / list.length;
  // Dividing by a power of two rounds nothing.
  const scale = 2 ** Math.ceil(Math.log2(list.length));
  return total("take a mean", Array.from(list, (value) => value / scale)) / list.length * scale;
}
