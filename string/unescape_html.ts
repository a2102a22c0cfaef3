/**
 * Decodes HTML's character references.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { characterNamed } from "./_entities.ts";

const REFERENCE = /&(?:([A-Za-z][A-Za-z\d]{1,7})|#(\d+|[xX][\da-fA-F]+));/g;

/** HTML reads the numbers 128 to 159 as Windows-1252 does. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * Reverses {@linkcode escapeHtml}, and also reads numeric references, `&apos;` and the 252 names of
 * HTML 4, such as `&nbsp;`, `&eacute;` and `&mdash;`. The names that HTML5 added, references without
 * their semicolon, and numbers that stand for no character stay as they are written.
 *
 * @example
 * ```ts
 * import { unescapeHtml } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(unescapeHtml("R&amp;D &#x1F52C;"), "R&D 🔬");
 * assert.equal(unescapeHtml("Caf&eacute; &ndash; 5&euro;"), "Café – 5€");
 * assert.equal(unescapeHtml("&amp;lt;"), "&lt;");
 * ```
 *
 * @param text The escaped text.
 * @returns The text, unescaped once.
 * @throws {TypeError} If `text` is not a string.
 */
export function unescapeHtml(text: string): string {
  checkString("unescape HTML", "text", text);
  return text.replace(REFERENCE, (reference, name?: string, numeral?: string) => {
    if (name) return characterNamed(name) ?? reference;
    // A leading zero makes "x41" a numeral, and does no harm to "65".
    const code = Number(`0${numeral}`);
    if (code === 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return reference;
    return WINDOWS_1252[code - 128] ?? String.fromCodePoint(code);
  });
}
