/**
 * Encodes bytes, or text as UTF-8, in Base64.
 *
 * @module
 */

import { checkChoice, checkObject } from "../internal/check.ts";
import { BASE64_DIGITS } from "./_alphabets.ts";
import { toBytes } from "./_to_bytes.ts";

const ACTION = "encode Base64";

/** Options for {@linkcode encodeBase64}. */
export interface EncodeBase64Options {
  /**
   * `"base64url"` has `-` and `_` for `+` and `/`, and so is safe in URLs and file names.
   *
   * @default {"base64"}
   */
  alphabet?: "base64" | "base64url" | undefined;
  /**
   * Whether to fill the last group with `=`.
   *
   * @default {alphabet === "base64"}
   */
  padding?: boolean | undefined;
}

/**
 * Encodes bytes, or text as UTF-8, in Base64.
 *
 * @example
 * ```ts
 * import { encodeBase64 } from "@haversack/util/encoding";
 * import assert from "node:assert/strict";
 *
 * assert.equal(encodeBase64("café"), "Y2Fmw6k=");
 * assert.equal(encodeBase64(Uint8Array.of(251, 255), { alphabet: "base64url" }), "-_8");
 * ```
 *
 * @param data The bytes or text.
 * @param options The alphabet and padding.
 * @returns Base64 on one line.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `alphabet` is not one of its choices.
 */
export function encodeBase64(data: string | Uint8Array, options: EncodeBase64Options = {}): string {
  const bytes = toBytes(ACTION, data);
  checkObject(ACTION, "options", options);
  const { alphabet = "base64", padding = alphabet === "base64" } = options;
  checkChoice(ACTION, "alphabet", alphabet, ["base64", "base64url"]);
  const digits = BASE64_DIGITS[alphabet];
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = bytes[from]! << 16 | (bytes[from + 1] ?? 0) << 8 | (bytes[from + 2] ?? 0);
    codes[to++] = digits.charCodeAt(group >> 18);
    codes[to++] = digits.charCodeAt(group >> 12 & 63);
    codes[to++] = digits.charCodeAt(group >> 6 & 63);
    codes[to++] = digits.charCodeAt(group & 63);
  }
  const length = Math.ceil(bytes.length * 4 / 3);
  return new TextDecoder().decode(padding ? codes.fill(0x3d, length) : codes.subarray(0, length));
}
