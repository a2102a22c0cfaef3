/**
 * Combines comparators, each of which breaks the ties of those before it.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import type { Comparator } from "./comparator.ts";

/**
 * Combines comparators, each of which breaks the ties of those before it.
 *
 * @example
 * ```ts
 * import { chainComparators, compareBy, compareValues } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * const words = ["pear", "fig", "date"];
 * words.sort(chainComparators(compareBy("length"), compareValues));
 * assert.deepEqual(words, ["fig", "date", "pear"]);
 * ```
 *
 * @param comparators The orders, the most important first. A result of `NaN` counts as a tie.
 * @returns The combined order.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function chainComparators<T>(...comparators: readonly Comparator<T>[]): Comparator<T> {
  comparators.forEach((compare, index) => {
    checkFunction("chain comparators", `comparators[${index}]`, compare);
  });
  return (a, b) => {
    for (const compare of comparators) {
      const order = compare(a, b);
      if (order) return order;
    }
    return 0;
  };
}
