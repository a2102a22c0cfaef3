/**
 * Read a whole stream into memory.
 *
 * @module
 */

import { consume } from "./_consume.ts";
import { gather } from "./_gather.ts";
import { DEFAULT_MAX_BYTES } from "./_limits.ts";
import type { ByteSource, StreamOptions } from "./stream_options.ts";

/**
 * Reads a stream to its end, and gives its bytes. On any failure the stream is closed.
 *
 * Requires no permission, and runs in browsers.
 *
 * @example
 * ```ts
 * import { readAll } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 *
 * const bytes = await readAll(new Blob(["ab", "c"]).stream());
 * assert.deepEqual(bytes, Uint8Array.of(97, 98, 99));
 * ```
 *
 * @param stream What to read.
 * @param options A limit, and a signal.
 * @returns All its bytes.
 * @throws {LimitError} If it is longer than `maxBytes`.
 */
export function readAll(
  stream: ByteSource,
  options: StreamOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  return consume("read a stream", stream, options, DEFAULT_MAX_BYTES, gather);
}
