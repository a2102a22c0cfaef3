/**
 * Write a stream to a file atomically.
 *
 * @module
 */

import { writeFileAtomic } from "../fs/write_file_atomic.ts";
import { consume } from "./_consume.ts";
import type { ByteSource, StreamOptions } from "./stream_options.ts";

/**
 * Writes a stream to a file, in constant memory. The file changes only once the stream has ended
 * without an error, as with `writeFileAtomic`. On any failure the stream is closed.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { pipeToFile } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 * import { mkdtemp, readFile, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await pipeToFile(new Blob(["upload"]).stream(), `${dir}/a.txt`, { maxBytes: 1e6 });
 * assert.equal(await readFile(`${dir}/a.txt`, "utf8"), "upload");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param stream What to read.
 * @param path The file to write.
 * @param options A limit, and a signal.
 * @throws {LimitError} If the stream is longer than `maxBytes`.
 */
export function pipeToFile(
  stream: ByteSource,
  path: string | URL,
  options: StreamOptions = {},
): Promise<void> {
  return consume(
    "pipe a stream",
    stream,
    options,
    Infinity,
    (chunks) => writeFileAtomic(path, chunks, { signal: options.signal }),
  );
}
