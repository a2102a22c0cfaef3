/**
 * Writes a name or a phrase in `PascalCase`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { splitWords, withoutApostrophes } from "./_words.ts";
import { capitalize } from "./capitalize.ts";

/**
 * Writes a name or a phrase in `PascalCase`. It drops apostrophes, and splits as `words` does, which
 * differs from es-toolkit around digits, plural acronyms, combining marks and emoji.
 *
 * @example
 * ```ts
 * import { pascalCase } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(pascalCase("user_id"), "UserId");
 * assert.equal(pascalCase("XMLHttpRequest"), "XmlHttpRequest");
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words, each with a capital.
 * @throws {TypeError} If `text` is not a string.
 */
export function pascalCase(text: string): string {
  checkString("convert to Pascal case", "text", text);
  let name = "";
  for (const word of splitWords(withoutApostrophes(text))) name += capitalize(word);
  return name;
}
