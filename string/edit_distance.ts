/**
 * Gives the Levenshtein distance of two texts.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { distance, toCharacters } from "./_distance.ts";

/**
 * Counts the fewest insertions, deletions and replacements that turn one text into another: the
 * Levenshtein distance. It counts graphemes, so an emoji or an accented letter is one, however it
 * is encoded. Letter case matters, and swapping two neighbours takes two edits.
 *
 * The time grows with the length times the distance, so bound the length of text from outside.
 *
 * @example
 * ```ts
 * import { editDistance } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(editDistance("colour", "color"), 1);
 * assert.equal(editDistance("I ❤️ tea", "I 👍🏽 tea"), 1);
 * ```
 *
 * @param a One text.
 * @param b The other.
 * @returns The number of edits.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function editDistance(a: string, b: string): number {
  checkString("measure the edit distance", "a", a);
  checkString("measure the edit distance", "b", b);
  return distance(toCharacters(a), toCharacters(b), Infinity);
}
