/**
 * Detect the media type of bytes.
 *
 * @module
 */

import { checkBytes } from "../internal/check.ts";
import { sniff } from "./_sniff.ts";

/**
 * Finds a media type from content alone. Text in any encoding, JSON included, is `text/plain` unless
 * it is SVG, HTML, XML or another format with a signature. This is a good guess, and no proof that
 * the content is valid or safe.
 *
 * Requires `allow-env`, or the flag `--ignore-env`, which reveals no variable. A dependency of
 * file-type lists the environment when it loads.
 *
 * @example
 * ```ts
 * import { sniffMime } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * const bytes = new TextEncoder().encode("%PDF-1.7\n");
 * assert.equal(await sniffMime(bytes), "application/pdf");
 * assert.equal(await sniffMime(Uint8Array.of(0xff, 0xfe, 0x68, 0, 0x69, 0)), "text/plain");
 * ```
 *
 * @param bytes The content. The first few kilobytes are enough, except for Office files.
 * @returns The type, or `undefined` for empty or unknown content.
 * @throws {TypeError} If `bytes` is not a `Uint8Array`.
 */
export async function sniffMime(bytes: Uint8Array): Promise<string | undefined> {
  checkBytes("sniff a media type", "bytes", bytes);
  const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  return (await sniff(view, (library) => library.fileTypeFromBuffer(view))).type;
}
