/**
 * Decodes Base64 in the standard or the URL alphabet, with or without padding.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { BASE64_DIGITS } from "./_alphabets.ts";
import { digitValues, INVALID, SPACE, unexpected } from "./_digits.ts";

const ACTION = "decode Base64";

let table: Int8Array | undefined;

/**
 * Decodes Base64 in the standard or the URL alphabet, with or without padding. Spaces and line
 * breaks are skipped; any other character is an error.
 *
 * @example
 * ```ts
 * import { decodeBase64, decodeText } from "@haversack/util/encoding";
 * import assert from "node:assert/strict";
 *
 * assert.equal(decodeText(decodeBase64("Y2Fmw6k=")), "café");
 * assert.deepEqual(decodeBase64("-_8"), Uint8Array.of(251, 255));
 * ```
 *
 * @param text The Base64.
 * @returns The bytes.
 * @throws {ParseError} For a stray character, wrong padding, or a last group of one digit.
 */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  checkString(ACTION, "text", text);
  const values = table ??= digitValues(BASE64_DIGITS.base64, BASE64_DIGITS.base64url);
  let end = text.length;
  while (end > 0 && (text[end - 1] === "=" || values[text.charCodeAt(end - 1)] === SPACE)) end--;
  const bytes = new Uint8Array(Math.floor(end * 3 / 4));
  let length = 0, bits = 0, bitCount = 0;
  for (let at = 0; at < end; at++) {
    const value = values[text.charCodeAt(at)] ?? INVALID;
    if (value === SPACE) continue;
    if (value === INVALID) throw unexpected(ACTION, text, at);
    bits = bits << 6 | value;
    bitCount += 6;
    if (bitCount >= 8) bytes[length++] = bits >> (bitCount -= 8);
  }
  if (bitCount === 6) throw parseErrorAt(`Cannot ${ACTION}: the text is cut short`, text, end);
  const padding = text.slice(end).replace(/\s/g, "").length;
  if (padding !== 0 && padding !== bitCount / 2) {
    const cause = `expected ${bitCount / 2} "=" of padding, got ${padding}`;
    throw parseErrorAt(`Cannot ${ACTION}: ${cause}`, text, end);
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}
