/**
 * Writes a name or a phrase in `camelCase`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { lowerCaseWords } from "./_words.ts";

/**
 * Writes a name or a phrase in `camelCase`. Words end at punctuation, white space and changes of
 * case, in any script. An acronym is one word, and digits stay with the letters that they follow.
 *
 * @example
 * ```ts
 * import { camelCase } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(camelCase("LOG_LEVEL"), "logLevel");
 * assert.equal(camelCase("XMLHttpRequest"), "xmlHttpRequest");
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words, each but the first with a capital.
 * @throws {TypeError} If `text` is not a string.
 */
export function camelCase(text: string): string {
  checkString("convert to camel case", "text", text);
  return lowerCaseWords(text).map((word, index) => index === 0 ? word : capitalize(word)).join("");
}

function capitalize(word: string): string {
  const first = String.fromCodePoint(word.codePointAt(0)!);
  return first.toUpperCase() + word.slice(first.length);
}
