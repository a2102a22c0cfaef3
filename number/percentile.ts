/**
 * Gives the least of the numbers that `percent` per cent of them do not exceed: the nearest rank.
 *
 * @module
 */

import { checkBoolean, checkObject, refuse } from "../internal/check.ts";
import { valueInOrder } from "./_numbers.ts";

/** Options of {@linkcode percentile}. */
export interface PercentileOptions {
  /**
   * Gives a value between the two nearest numbers, as NumPy and a spreadsheet's `PERCENTILE` do, so
   * that the 50th percentile is the median.
   *
   * @default {false}
   */
  interpolate?: boolean | undefined;
}

const ACTION = "take a percentile";

/**
 * Gives the least of the numbers that `percent` per cent of them do not exceed: the nearest rank.
 *
 * es-toolkit's has the same definition, but sorts `NaN` first, and its rounding can take the next
 * rank: 8 for the 7th percentile of 1 to 100.
 *
 * @example
 * ```ts
 * import { percentile } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(percentile([40, 10, 30, 20], 75), 30);
 * assert.equal(percentile([40, 10, 30, 20], 75, { interpolate: true }), 32.5);
 * ```
 *
 * @param numbers An array, a typed array or any other finite iterable, in any order.
 * @param percent From 0, for the least number, to 100, for the greatest.
 * @param options Whether the result may lie between two numbers.
 * @returns The percentile; `NaN` if there are no numbers, or one is `NaN`.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `percent` is not from 0 to 100.
 */
export function percentile(
  numbers: Iterable<number> & object,
  percent: number,
  options: PercentileOptions = {},
): number {
  if (typeof percent !== "number" || !(percent >= 0 && percent <= 100)) {
    refuse(ACTION, "percent", "a number from 0 to 100", percent, "number");
  }
  checkObject(ACTION, "options", options);
  const { interpolate = false } = options;
  checkBoolean(ACTION, "interpolate", interpolate);
  return valueInOrder(
    ACTION,
    numbers,
    (count) =>
      interpolate
        ? shareOf(count - 1, percent)
        : Math.max(Math.ceil(shareOf(count, percent)) - 1, 0),
  );
}

/** A per cent such as 1.1 is not exact, which must not carry a whole rank over to the next. */
function shareOf(count: number, percent: number): number {
  const share = count * percent / 100;
  const whole = Math.round(share);
  return Math.abs(share - whole) <= 2 * Number.EPSILON * whole ? whole : share;
}
