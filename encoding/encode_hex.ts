/**
 * Encodes bytes, or text as UTF-8, in hexadecimal.
 *
 * @module
 */

import { HEX_DIGITS } from "./_alphabets.ts";
import { toBytes } from "./_to_bytes.ts";

/**
 * Encodes bytes, or text as UTF-8, in hexadecimal.
 *
 * @example
 * ```ts
 * import { encodeHex } from "@haversack/util/encoding";
 * import assert from "node:assert/strict";
 *
 * assert.equal(encodeHex(Uint8Array.of(0, 171, 255)), "00abff");
 * ```
 *
 * @param data The bytes or text.
 * @returns Two lower-case digits for each byte.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function encodeHex(data: string | Uint8Array): string {
  const bytes = toBytes("encode hex", data);
  const codes = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    codes[at * 2] = HEX_DIGITS.charCodeAt(bytes[at]! >> 4);
    codes[at * 2 + 1] = HEX_DIGITS.charCodeAt(bytes[at]! & 15);
  }
  return new TextDecoder().decode(codes);
}
