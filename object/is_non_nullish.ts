/**
 * Tells whether a value is neither `null` nor `undefined`.
 *
 * @module
 */

/**
 * Tells whether a value is neither `null` nor `undefined`, as es-toolkit's `isNotNil` does.
 *
 * @example
 * ```ts
 * import { isNonNullish } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const counts: number[] = [0, null, 2, undefined].filter(isNonNullish);
 * assert.deepEqual(counts, [0, 2]);
 * ```
 *
 * @typeParam T The type of the value.
 * @param value Anything.
 * @returns Whether there is a value.
 */
export function isNonNullish<T>(value: T): value is NonNullable<T> {
  return value !== null && value !== undefined;
}
