/**
 * Reads text that is a decimal number and nothing else, apart from surrounding white space.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WHOLE = /^[+-]?\d+(?:\.0*)?$/;

/**
 * Reads text that is a decimal number and nothing else, apart from surrounding white space. A fraction or
 * an exponent gives the nearest number. An integer written out in full, which may be an id, is
 * never rounded.
 *
 * @example
 * ```ts
 * import { parseDecimal } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseDecimal("-.5"), -0.5);
 * assert.equal(parseDecimal("2.5e3"), 2500);
 * assert.equal(parseDecimal("1,5"), undefined);
 * assert.equal(parseDecimal("9007199254740993"), undefined);
 * ```
 *
 * @param text The text, which may be missing, as an environment variable may.
 * @returns A finite number, or `undefined` if there is none or it is an unsafe integer.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function parseDecimal(text: string | null | undefined): number | undefined {
  if (text === undefined || text === null) return undefined;
  checkString("parse a decimal", "text", text);
  const numeral = text.trim();
  if (!DECIMAL.test(numeral)) return undefined;
  // Adding 0 turns -0 into 0.
  const value = Number(numeral) + 0;
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  return Number.isFinite(value) && !WHOLE.test(numeral) ? value : undefined;
}
