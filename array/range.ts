/**
 * Lists the numbers up to, but not including, `end`.
 *
 * @module
 */

import { checkFinite, refuse } from "../internal/check.ts";
import { checkLength } from "./_length.ts";

/**
 * Lists the numbers up to, but not including, `end`. With one argument, they are the integers from 0.
 *
 * @example
 * ```ts
 * import { range } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(range(3), [0, 1, 2]);
 * ```
 *
 * @param end Where to stop.
 * @returns The numbers. More than 100 million is a `LimitError`.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If a number is not finite, or `step` is 0.
 * @throws {LimitError} If the result would have more than 100 million items.
 */
export function range(end: number): number[];
/**
 * Lists the numbers from `start` up to, but not including, `end`.
 *
 * @example
 * ```ts
 * import { range } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(range(2, 5), [2, 3, 4]);
 * assert.deepEqual(range(10, 0, -5), [10, 5]);
 * assert.deepEqual(range(5, 2), []);
 * ```
 *
 * @param start The first number.
 * @param end Where to stop.
 * @param step The distance between numbers, negative to count down. Default: 1.
 * @returns The numbers; none if `step` leads away from `end`. More than 100 million is a
 * `LimitError`.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If a number is not finite, or `step` is 0.
 * @throws {LimitError} If the result would have more than 100 million items.
 */
export function range(start: number, end: number, step?: number): number[];
export function range(first: number, second?: number, step: number = 1): number[] {
  const action = "make a range";
  const [start, end] = second === undefined ? [0, first] : [first, second];
  checkFinite(action, "start", start);
  checkFinite(action, "end", end);
  checkFinite(action, "step", step);
  if (step === 0) refuse(action, "step", "other than 0", step, "number");
  const length = countSteps(start, end, step);
  checkLength(action, length);
  const numbers: number[] = [];
  // Multiplying keeps the error of a fractional step from building up.
  for (let index = 0; index < length; index++) numbers.push(start + index * step);
  return numbers;
}

function countSteps(start: number, end: number, step: number): number {
  const count = Math.max(Math.ceil((end - start) / step), 0);
  if (count < 2 || (Number.isInteger(start) && Number.isInteger(step))) return count;
  // Three steps of 0.3 give 0.8999999999999999, which is `end` in all but rounding error.
  const shortfall = (end - (start + (count - 1) * step)) * Math.sign(step);
  const error = 2 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
  return shortfall <= Math.min(error, Math.abs(step) / 2) ? count - 1 : count;
}
