/**
 * Parses text such as `yes` or `off` as a boolean.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

const TRUE = /^(?:true|t|yes|y|on|1)$/i;
const FALSE = /^(?:false|f|no|n|off|0)$/i;

/**
 * Reads `true`, `t`, `yes`, `y`, `on` and `1` as true, and `false`, `f`, `no`, `n`, `off` and `0`
 * as false. Case and surrounding white space do not matter.
 *
 * @example
 * ```ts
 * import { parseBoolean } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(parseBoolean("Yes"), true);
 * assert.equal(parseBoolean("off"), false);
 * assert.equal(parseBoolean("maybe"), undefined);
 * ```
 *
 * @param text The text, which may be missing, as an environment variable may.
 * @returns The value, or `undefined` for any other text and for none.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function parseBoolean(text: string | null | undefined): boolean | undefined {
  if (text === undefined || text === null) return undefined;
  checkString("parse a boolean", "text", text);
  const word = text.trim();
  if (TRUE.test(word)) return true;
  return FALSE.test(word) ? false : undefined;
}
