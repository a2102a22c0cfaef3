/**
 * Splits a name or a phrase into its words.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { splitWords } from "./_words.ts";

/**
 * Splits a name or a phrase into its words. Words end at punctuation, white space and changes of
 * case, in any script. An acronym is one word.
 *
 * Unlike in es-toolkit's, digits stay with the letters around them (`utf8`), an acronym keeps its
 * plural or version (`IDs`, `IPv6`), combining marks and inner apostrophes stay in their word, and
 * an emoji is no word.
 *
 * @example
 * ```ts
 * import { words } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(words("parseHTTPResponse"), ["parse", "HTTP", "Response"]);
 * assert.deepEqual(words("Don't use utf8!"), ["Don't", "use", "utf8"]);
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words, as they are written.
 * @throws {TypeError} If `text` is not a string.
 */
export function words(text: string): string[] {
  checkString("split into words", "text", text);
  return splitWords(text);
}
