/**
 * Turns bytes into text, and never puts replacement characters in place of invalid bytes.
 *
 * @module
 */

import { checkBytes, checkObject } from "../internal/check.ts";
import { detectEncoding } from "../internal/detect_encoding.ts";
import { findInvalidText } from "../internal/find_invalid_text.ts";
import { createDecoder, toEncoding } from "../internal/text_decoder.ts";

/** Options for {@linkcode decodeText}. */
export interface DecodeTextOptions {
  /**
   * The encoding of text that has no byte-order mark: a label of the WHATWG Encoding Standard, such
   * as `"windows-1252"` or `"shift_jis"`. As in that standard, `"latin1"` and `"ascii"` mean
   * windows-1252. By default UTF-8, or UTF-16 where the pattern of NUL bytes shows it.
   */
  encoding?: string | undefined;
  /** The name of the file that the bytes came from, for error messages. */
  file?: string | undefined;
}

/**
 * Turns bytes into text, and never puts replacement characters in place of invalid bytes. A
 * byte-order mark decides the encoding, and is dropped. Line endings stay as they are.
 *
 * Unicode and the single-byte code pages decode alike on every runtime. Node lacks some vendor
 * extensions of EUC-KR, EUC-JP and Big5, and reports them as invalid.
 *
 * @example
 * ```ts
 * import { decodeText } from "@haversack/util/encoding";
 * import assert from "node:assert/strict";
 *
 * assert.equal(decodeText(Uint8Array.of(0xff, 0xfe, 0x68, 0, 0x69, 0)), "hi");
 *
 * const price = Uint8Array.of(0x35, 0x80);
 * assert.throws(() => decodeText(price), { name: "ParseError", line: 1, column: 2 });
 * assert.equal(decodeText(price, { encoding: "windows-1252" }), "5€");
 * ```
 *
 * @param bytes The encoded text.
 * @param options The encoding, and the file name for errors.
 * @returns The text.
 * @throws {ParseError} At the first invalid byte. Columns count code points.
 */
export function decodeText(bytes: Uint8Array, options: DecodeTextOptions = {}): string {
  checkBytes("decode text", "bytes", bytes);
  checkObject("decode text", "options", options);
  const { file } = options;
  const declared = toEncoding("decode text", options.encoding);
  const { encoding, start } = detectEncoding(bytes, declared, file);
  const body = bytes.subarray(start);
  try {
    return createDecoder(encoding).decode(body);
  } catch (error) {
    // Without an invalid byte, the text is longer than a string can be.
    throw findInvalidText(body, encoding, file)?.error ?? error;
  }
}
