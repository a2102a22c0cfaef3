/**
 * Base64, hexadecimal and text decoding that report bad input, and never pass over it.
 *
 * ```ts
 * import { decodeBase64, decodeText, encodeHex } from "@haversack/util/encoding";
 * import assert from "node:assert/strict";
 *
 * const bytes = decodeBase64("Y2Fmw6k=");
 * assert.equal(encodeHex(bytes), "636166c3a9");
 * assert.equal(decodeText(bytes), "café");
 * ```
 *
 * @module
 */

export * from "./decode_base64.ts";
export * from "./decode_hex.ts";
export * from "./decode_text.ts";
export * from "./encode_base64.ts";
export * from "./encode_hex.ts";
