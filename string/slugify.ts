/**
 * Turns a title into a segment for a URL.
 *
 * @module
 */

import { checkBoolean, checkObject, checkString } from "../internal/check.ts";
import { spellInAscii } from "./_latin.ts";
import { normalize } from "./_normalize.ts";
import { withoutApostrophes } from "./_words.ts";
import { deburr } from "./deburr.ts";

/** Options of {@linkcode slugify}. */
export interface SlugifyOptions {
  /**
   * What goes between the words.
   *
   * @default {"-"}
   */
  separator?: string | undefined;
  /**
   * Keeps only `a` to `z` and `0` to `9`. Latin letters such as `ə` are respelled, and other
   * scripts are dropped.
   *
   * @default {false}
   */
  ascii?: boolean | undefined;
}

// Soft hyphens, joiners and what turns a character into an emoji.
const UNSEEN = /[\p{Default_Ignorable_Code_Point}\p{Me}]/gu;
const WORD = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
const ASCII_WORD = /[a-z\d]+/g;

/**
 * Turns a title into a segment for a URL: its letters and digits in lower case, with a hyphen
 * between words. Latin letters lose their accents, as with `deburr`, and other scripts are kept.
 * Apostrophes, symbols and emoji go. A change of case does not end a word, as it does in `kebabCase`.
 *
 * @example
 * ```ts
 * import { slugify } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(slugify("What's new in JavaScript? Déjà vu!"), "whats-new-in-javascript-deja-vu");
 * assert.equal(slugify("東京 2025"), "東京-2025");
 * assert.equal(slugify("東京 2025", { ascii: true }), "2025");
 * ```
 *
 * @param text The title.
 * @param options The separator, and whether other scripts are kept.
 * @returns The slug, which is empty if the text has no letter or digit to keep.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function slugify(text: string, options: SlugifyOptions = {}): string {
  checkString("slugify", "text", text);
  checkObject("slugify", "options", options);
  const { separator = "-", ascii = false } = options;
  checkString("slugify", "separator", separator);
  checkBoolean("slugify", "ascii", ascii);
  // Symbols go first, or the normal form, which opens up `ﬁ` and `Ａ`, would make letters of `™`.
  const seen = text.replace(/[\p{S}\u200b]/gu, " ").replace(UNSEEN, "");
  const normal = normalize(seen, "NFKC").replaceAll("\u034f", "");
  const plain = withoutApostrophes(deburr(normal.toLowerCase()));
  const words = ascii ? spellInAscii(plain).match(ASCII_WORD) : plain.match(WORD);
  return words?.join(separator) ?? "";
}
