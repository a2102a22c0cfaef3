/**
 * Reverses a comparator.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import type { Comparator } from "./comparator.ts";
import { compareValues } from "./compare_values.ts";

/**
 * Reverses a comparator. Unlike reversing a sorted array, it keeps ties in their order.
 *
 * @example
 * ```ts
 * import { descending } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([9, 10, 1].sort(descending()), [10, 9, 1]);
 * ```
 *
 * @param compare The ascending order. Default: {@linkcode compareValues}.
 * @returns The opposite order.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function descending<T>(compare: Comparator<T> = compareValues): Comparator<T> {
  checkFunction("reverse an order", "compare", compare);
  return (a, b) => compare(b, a);
}
