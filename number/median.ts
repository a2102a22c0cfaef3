/**
 * Gives the middle number, or the mean of the two in the middle.
 *
 * @module
 */

import { valueInOrder } from "./_numbers.ts";

/**
 * Gives the middle number, or the mean of the two in the middle. Unlike es-toolkit's, it refuses
 * what is not a number, and one `NaN` makes the result `NaN` wherever it stands.
 *
 * @example
 * ```ts
 * import { median } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(median([9, 1, 10]), 9);
 * assert.equal(median([4, 1, 3, 2]), 2.5);
 * ```
 *
 * @param numbers An array, a typed array or any other finite iterable, in any order.
 * @returns The median; `NaN` if there are no numbers, or one is `NaN`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function median(numbers: Iterable<number> & object): number {
  return valueInOrder("take a median", numbers, (count) => (count - 1) / 2);
}
