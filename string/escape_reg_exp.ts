/**
 * Escapes text for a regular expression.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

const SYNTAX = /[$()*+./?[\\\]^{|}]/g;

// These mean something in a class or in braces, but `u` allows no backslash before them. NUL is
// here because JavaScriptCore refuses it in a class under `v`.
const HEX_ONLY = /[-!#%&,:;<=>@`~\0]/g;

/**
 * Escapes text so that a regular expression matches it literally, inside a character class too,
 * with or without the flags `u` and `v`. Letters and digits stay as they are, so put the result in
 * a group if it follows a back-reference such as `\1`.
 *
 * @example
 * ```ts
 * import { escapeRegExp } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * const pattern = new RegExp(`^${escapeRegExp("1.5*")}$`);
 * assert.equal(pattern.test("1.5*"), true);
 * assert.equal(pattern.test("1x55"), false);
 * ```
 *
 * @param text The text.
 * @returns The source of a pattern.
 * @throws {TypeError} If `text` is not a string.
 */
export function escapeRegExp(text: string): string {
  checkString("escape a regular expression", "text", text);
  return text
    .replace(SYNTAX, "\\$&")
    .replace(HEX_ONLY, (found) => `\\x${found.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
