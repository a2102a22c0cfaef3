/**
 * Writes a name or a phrase in `Title Case`, as for a label.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { splitWords } from "./_words.ts";
import { capitalize } from "./capitalize.ts";

/**
 * Writes a name or a phrase in `Title Case`, as for a label. Every word gets a capital, "of" and
 * "the" too, and the punctuation between words goes.
 *
 * This is es-toolkit's `startCase`, but it splits as `words` does, which differs around digits,
 * apostrophes, plural acronyms, combining marks and emoji.
 *
 * @example
 * ```ts
 * import { titleCase } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(titleCase("date_of_birth"), "Date Of Birth");
 * assert.equal(titleCase("don't STOP"), "Don't Stop");
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words, each with a capital, joined by spaces.
 * @throws {TypeError} If `text` is not a string.
 */
export function titleCase(text: string): string {
  checkString("convert to title case", "text", text);
  let title = "";
  for (const word of splitWords(text)) title += title ? ` ${capitalize(word)}` : capitalize(word);
  return title;
}
