/**
 * Rounds a number as it is written in decimal, with halves going away from zero.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";

/**
 * Rounds a number as it is written in decimal, with halves going away from zero. So 1.005 gives
 * 1.01, although the nearest binary number is a little less than 1.005. The result is never `-0`;
 * `NaN` and the infinities come back as they are.
 *
 * @example
 * ```ts
 * import { round } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(round(4.015, 2), 4.02);
 * assert.equal(round(-2.5), -3);
 * assert.equal(round(123456, -3), 123000);
 * ```
 *
 * @param value The number.
 * @param digits How many decimal places to keep; -1 rounds to tens, -2 to hundreds. Default: 0.
 * @returns The rounded number.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `digits` is not an integer.
 */
export function round(value: number, digits: number = 0): number {
  if (typeof value !== "number") refuse("round", "value", "a number", value);
  if (!Number.isInteger(digits)) refuse("round", "digits", "an integer", digits, "number");
  if (!Number.isFinite(value)) return value;
  const size = Math.abs(value);
  const rounded = roundInBinary(size, digits) ?? roundInDecimal(size, digits);
  return value < 0 ? 0 - rounded : rounded;
}

/** Makes no string, but gives up so near a half that the error of scaling could decide. */
function roundInBinary(size: number, digits: number): number | undefined {
  if (digits < 0 || digits > 15) return undefined;
  const scale = 10 ** digits;
  const scaled = size * scale;
  const nearest = Math.round(scaled);
  return scaled < 1e12 && Math.abs(scaled - nearest) < 0.499 ? nearest / scale : undefined;
}

function roundInDecimal(size: number, digits: number): number {
  const [mantissa, exponent] = size.toExponential().split("e") as [string, string];
  const figures = mantissa.replace(".", "");
  const kept = Number(exponent) + 1 + digits;
  if (kept >= figures.length) return size;
  if (kept < 0) return 0;
  const carry = figures[kept]! >= "5" ? 1n : 0n;
  return Number(`${BigInt(figures.slice(0, kept)) + carry}e${-digits}`);
}
