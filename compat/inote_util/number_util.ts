import { parseDecimal } from "../../number/parse_decimal.ts";
import { round } from "../../number/round.ts";
import { textOf } from "./_text_of.ts";

/** The members of {@linkcode NumberUtil}. */
export interface NumberUtil {
  /**
   * Rounds a number or numeral to `digits` (0) decimal places, and gives it as text with just that
   * many; `null` for anything else, such as text with a plus sign or an exponent. Negative `digits`
   * round to tens, hundreds… Modern: `round`.
   */
  round_decimal(value: unknown, digits?: number | null): string | null;
  /** Whether a value is digits with no leading zero, after an optional `-`. Modern: `parseInteger`. */
  is_int(value: unknown): boolean;
  /** The number, if `is_int` accepts the value, or `null`. Modern: `parseInteger`. */
  to_int(value: unknown): number | null;
  /** Like `is_int`, but a fraction may follow or stand alone (`.5`). Modern: `parseDecimal`. */
  is_float(value: unknown): boolean;
  /** The number, if `is_float` accepts the value, or `null`. Modern: `parseDecimal`. */
  to_float(value: unknown): number | null;
}

// Narrower than the modern parsers: no plus sign, leading zero, exponent or white space.
const INTEGER = /^-?(?:0|[1-9]\d*)$/;
const DECIMAL = /^-?(?:0|[1-9]\d*|(?=\.))(?:\.\d+)?$/;
/** What `round_decimal` takes: leading zeros and white space too. */
const NUMERAL = /^\s*-?(?:\d+|(?=\.))(?:\.\d+)?\s*$/;

function read(pattern: RegExp, value: unknown): number | null {
  const text = textOf(value);
  // Adding 0 turns -0 into 0.
  return pattern.test(text) ? Number(text) + 0 : null;
}

function readNumeral(text: string): number {
  return NUMERAL.test(text) ? parseDecimal(text) ?? NaN : NaN;
}

/**
 * Rounding, and strict reading of numerals. Modern: `@haversack/util/number`.
 *
 * @example
 * ```ts
 * import { NumberUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(NumberUtil.round_decimal(19.999, 2), "20.00");
 * assert.equal(NumberUtil.to_int("12 kg"), null);
 * ```
 */
export const NumberUtil: NumberUtil = {
  round_decimal(value, digits) {
    const number = typeof value === "number" ? value : readNumeral(textOf(value));
    if (!Number.isFinite(number)) return null;
    const places = Math.trunc(digits ?? 0);
    return round(number, places).toFixed(Math.max(places, 0));
  },
  is_int: (value) => read(INTEGER, value) !== null,
  to_int: (value) => read(INTEGER, value),
  is_float: (value) => read(DECIMAL, value) !== null,
  to_float: (value) => read(DECIMAL, value),
};
