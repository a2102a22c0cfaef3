/**
 * Writes a name or a phrase in `kebab-case`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { lowerCaseWords } from "./_words.ts";

/**
 * Writes a name or a phrase in `kebab-case`. Words end at punctuation, white space and changes of
 * case, in any script. An acronym is one word, and digits stay with the letters that they follow.
 *
 * @example
 * ```ts
 * import { kebabCase } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(kebabCase("maxUserIDs"), "max-user-ids");
 * assert.equal(kebabCase("Crème Brûlée!"), "crème-brûlée");
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words in lower case, joined by hyphens.
 * @throws {TypeError} If `text` is not a string.
 */
export function kebabCase(text: string): string {
  checkString("convert to kebab case", "text", text);
  return lowerCaseWords(text).join("-");
}
