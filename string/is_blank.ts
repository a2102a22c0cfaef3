/**
 * Tells whether text is missing, empty or all white space.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

/** A string that {@linkcode isBlank} found blank. The mark exists only in the type. */
export type BlankString = string & { readonly __blank: true };

/**
 * Tells whether text is missing, empty or all white space. Where it is not, it is a `string`.
 *
 * @example
 * ```ts
 * import { isBlank } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(isBlank(" \t\n"), true);
 * assert.equal(isBlank(null), true);
 * assert.equal(isBlank("0"), false);
 * ```
 *
 * @param text The text, if there is any.
 * @returns Whether trimming would leave nothing.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function isBlank(text: string | null | undefined): text is BlankString | null | undefined {
  if (text === undefined || text === null) return true;
  checkString("test for blank text", "text", text);
  return text.trim() === "";
}
