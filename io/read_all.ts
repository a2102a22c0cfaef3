import { consume } from "./_consume.ts";
import { DEFAULT_MAX_BYTES } from "./_limits.ts";
import type { ByteSource, StreamOptions } from "./stream_options.ts";

/**
 * Reads a stream to its end. On any failure the stream is closed.
 *
 * Requires no permission.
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
  return consume("read a stream", stream, options, DEFAULT_MAX_BYTES, async (chunks) => {
    // Each chunk is copied at once, since a source may reuse its buffer.
    let bytes = new Uint8Array(0);
    let length = 0;
    for await (const chunk of chunks) {
      if (length + chunk.length > bytes.length) {
        const grown = new Uint8Array(Math.max(length + chunk.length, Math.ceil(length * 1.5)));
        grown.set(bytes.subarray(0, length));
        bytes = grown;
      }
      bytes.set(chunk, length);
      length += chunk.length;
    }
    return length === bytes.length ? bytes : bytes.slice(0, length);
  });
}
