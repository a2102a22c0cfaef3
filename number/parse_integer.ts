/**
 * Reads text that is a decimal integer and nothing else, apart from surrounding white space.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

const INTEGER = /^[+-]?\d+$/;

/**
 * Reads text that is a decimal integer and nothing else, apart from surrounding white space. Unlike
 * `parseInt`, it never reads part of the text, and never rounds.
 *
 * @example
 * ```ts
 * import { parseInteger } from "@haversack/util/number";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseInteger("-42"), -42);
 * assert.equal(parseInteger("17.93 metres"), undefined);
 * assert.equal(parseInteger("9007199254740993"), undefined);
 * ```
 *
 * @param text Digits with an optional sign. It may be missing, as an environment variable may.
 * @returns The integer, or `undefined` if there is none or it is not a safe integer.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function parseInteger(text: string | null | undefined): number | undefined {
  if (text === undefined || text === null) return undefined;
  checkString("parse an integer", "text", text);
  if (!INTEGER.test(text.trim())) return undefined;
  // Adding 0 turns -0 into 0.
  const value = Number(text) + 0;
  return Number.isSafeInteger(value) ? value : undefined;
}
