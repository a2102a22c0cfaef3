/**
 * Adds up numbers from first to last, as `+` does.
 *
 * @module
 */

import { toList, total } from "./_numbers.ts";

/**
 * Adds up numbers from first to last, as `+` does. Anything else among them, such as `"5"` or
 * `null`, is an error, where es-toolkit's would join or convert it.
 *
 * @example
 * ```ts
 * import { sum } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(sum([1, 2, 3.5]), 6.5);
 * ```
 *
 * @param numbers An array, a typed array or any other finite iterable.
 * @returns The sum: 0 if there are no numbers, and `NaN` if one is `NaN`.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function sum(numbers: Iterable<number> & object): number {
  return total("sum", toList("sum", numbers));
}
