/**
 * Escapes text for use between the double quotes of a JSON string.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

/**
 * Escapes text for use between the double quotes of a JSON string. Like `JSON.stringify`, it leaves
 * `<` alone, so the result is not fit for an HTML `<script>` element.
 *
 * @example
 * ```ts
 * import { escapeJson } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(escapeJson('a "b"\n'), 'a \\"b\\"\\n');
 * ```
 *
 * @param text The text.
 * @returns The escaped text, with no quotes around it.
 * @throws {TypeError} If `text` is not a string.
 */
export function escapeJson(text: string): string {
  checkString("escape JSON", "text", text);
  return JSON.stringify(text).slice(1, -1);
}
