/**
 * Decodes hexadecimal in either case.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { parseErrorAt } from "../internal/parse_error_at.ts";
import { HEX_DIGITS } from "./_alphabets.ts";
import { digitValues, INVALID, SPACE, unexpected } from "./_digits.ts";

const ACTION = "decode hex";

let table: Int8Array | undefined;

/**
 * Decodes hexadecimal in either case. Spaces and line breaks between bytes are skipped.
 *
 * @example
 * ```ts
 * import { decodeHex } from "@haversack/util/encoding";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(decodeHex("00abFF"), Uint8Array.of(0, 171, 255));
 * ```
 *
 * @param text Two digits for each byte.
 * @returns The bytes.
 * @throws {ParseError} For a stray character, or a byte with one digit.
 */
export function decodeHex(text: string): Uint8Array<ArrayBuffer> {
  checkString(ACTION, "text", text);
  const values = table ??= digitValues(HEX_DIGITS, HEX_DIGITS.toUpperCase());
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const high = values[text.charCodeAt(at)] ?? INVALID;
    if (high === SPACE) continue;
    if (high === INVALID) throw unexpected(ACTION, text, at);
    const low = ++at < text.length ? values[text.charCodeAt(at)] ?? INVALID : SPACE;
    if (low === INVALID) throw unexpected(ACTION, text, at);
    if (low === SPACE) throw parseErrorAt(`Cannot ${ACTION}: a byte has one digit`, text, at - 1);
    bytes[length++] = high << 4 | low;
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}
