/**
 * Picks a random number.
 *
 * @module
 */

import { checkFinite, refuse } from "../internal/check.ts";
import { drawFraction, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

const ACTION = "pick a random number";

/**
 * Picks a number from `min` up to but not including `max`, as `min + random() * (max - min)`.
 * Equal bounds give that bound.
 *
 * @example
 * ```ts
 * import { randomFloat } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * const latitude = randomFloat(-90, 90);
 * assert.ok(latitude >= -90 && latitude < 90);
 * ```
 *
 * @param min The least result.
 * @param max The bound that results stay under.
 * @param options The source of randomness.
 * @returns The number.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If a bound is not finite, or `max` is less than `min`.
 */
export function randomFloat(min: number, max: number, options?: RandomOptions): number {
  checkFinite(ACTION, "min", min);
  checkFinite(ACTION, "max", max);
  if (max < min) refuse(ACTION, "max", `at least "min" (${min})`, max, "number");
  const fraction = drawFraction(sourceOf(ACTION, options));
  const width = max - min;
  const result = width < Infinity ? min + fraction * width : min * (1 - fraction) + max * fraction;
  // Rounding can reach `max`. Wrapping round gives `min` the half step that it otherwise lacks.
  return result < max ? result : min;
}
