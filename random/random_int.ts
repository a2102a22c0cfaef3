/**
 * Picks a random integer.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { drawBelow, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

const ACTION = "pick a random integer";

/**
 * Picks an integer from `min` to `max`, **both included** (`node:crypto` leaves `max` out). Each is
 * equally likely: the range of a draw is cut into equal shares, and a draw past the last share is
 * made again. A draw is the top 32 bits of one random number, or 53 bits from two where there are
 * more than 2^32 integers to pick from.
 *
 * @example
 * ```ts
 * import { randomInt } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.ok([1, 2, 3, 4, 5, 6].includes(randomInt(1, 6)));
 * ```
 *
 * @param min The least result, a safe integer.
 * @param max The greatest result, a safe integer less than 2^53 above `min`.
 * @param options The source of randomness.
 * @returns The integer.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If a bound is not a safe integer, or `max` is below `min` or 2^53 or more
 * above it.
 */
export function randomInt(min: number, max: number, options?: RandomOptions): number {
  if (!Number.isSafeInteger(min)) refuse(ACTION, "min", "a safe integer", min, "number");
  if (!Number.isSafeInteger(max)) refuse(ACTION, "max", "a safe integer", max, "number");
  if (max < min) refuse(ACTION, "max", `at least "min" (${min})`, max, "number");
  if (max - min >= 2 ** 53) {
    refuse(ACTION, "max", `less than 2^53 above "min" (${min})`, max, "number");
  }
  return min + drawBelow(max - min + 1, sourceOf(ACTION, options));
}
