/**
 * Keeps a number within bounds.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";

/**
 * Keeps a number within bounds. `NaN` comes back as it is.
 *
 * @example
 * ```ts
 * import { clamp } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(clamp(120, 0, 100), 100);
 * assert.equal(clamp(-3, 0, Infinity), 0);
 * ```
 *
 * @param value The number.
 * @param min The least result.
 * @param max The greatest result, no less than `min`.
 * @returns `value`, or the bound that it passes.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If a bound is `NaN`, or `max` is less than `min`.
 */
export function clamp(value: number, min: number, max: number): number {
  if (typeof value !== "number") refuse("clamp", "value", "a number", value);
  if (typeof min !== "number" || Number.isNaN(min)) {
    refuse("clamp", "min", "a number", min, "number");
  }
  if (typeof max !== "number" || !(max >= min)) {
    refuse("clamp", "max", `a number of at least ${min}`, max, "number");
  }
  return Math.min(Math.max(value, min), max);
}
