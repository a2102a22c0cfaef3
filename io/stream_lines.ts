/**
 * Read a stream line by line.
 *
 * @module
 */

import type { ClosableAsyncIterator } from "../fs/types.ts";
import { iterateLines } from "./_stream_batches.ts";
import type { ByteSource } from "./stream_options.ts";

/** Options for {@linkcode streamLines}. */
export interface StreamLinesOptions<Bytes extends boolean = false> {
  /**
   * The encoding of text that has no byte-order mark, such as `"windows-1252"`. Without it the text
   * is UTF-8, or UTF-16 if its first 1,024 bytes show that.
   */
  encoding?: string | undefined;
  /**
   * Whether to remove white space from both ends of each line.
   *
   * @default {false}
   */
  trim?: boolean | undefined;
  /**
   * Whether to skip lines that are empty or all white space.
   *
   * @default {false}
   */
  skipBlank?: boolean | undefined;
  /** Skips lines that start with this prefix, such as `"#"`, after any white space. */
  comment?: string | undefined;
  /**
   * How many times to read a `Blob`. A stream can be read only once.
   *
   * @default {1}
   */
  loops?: number | undefined;
  /**
   * The most lines to give. After the last, the source is cancelled. Skipped lines do not count.
   *
   * @default {Infinity}
   */
  limit?: number | undefined;
  /**
   * The greatest `length` of a line. A longer line is a `LimitError`, so a stream without line
   * breaks cannot fill the memory.
   *
   * @default {33_554_432}
   */
  maxLineLength?: number | undefined;
  /**
   * Whether to give each line as a `Uint8Array`, split at the bytes LF and CR. Nothing is decoded
   * or checked, and a byte-order mark stays.
   *
   * @default {false}
   */
  bytes?: Bytes | undefined;
  /** Cancels the source. The iteration then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Reads a stream or a `Blob` line by line, in constant memory. It takes the encodings and line
 * endings that `readLines` takes from a file, wherever the chunks are cut. Leaving the loop cancels
 * the source. If the source fails, the complete lines come first, and then its error.
 *
 * Requires no permission, and runs in browsers.
 *
 * @example
 * ```ts
 * import { streamLines } from "@haversack/util/io";
 * import assert from "node:assert/strict";
 *
 * const response = new Response("# servers\r\nalpha\r\nbeta");
 * const hosts = [];
 * for await (const host of streamLines(response.body!, { comment: "#" })) hosts.push(host);
 * assert.deepEqual(hosts, ["alpha", "beta"]);
 * ```
 *
 * @param source A web stream, a Node stream, any async iterable of bytes, or a `Blob`.
 * @param options Which lines to give, and in what form.
 * @returns The lines, without their endings.
 * @throws {ParseError} From the iteration, at a line with a byte that is invalid in the encoding.
 * @throws {LimitError} From the iteration, at a line that is longer than `maxLineLength`.
 */
export function streamLines<Bytes extends boolean = false>(
  source: ByteSource | Blob,
  options: StreamLinesOptions<Bytes> = {},
): ClosableAsyncIterator<Bytes extends true ? Uint8Array<ArrayBuffer> : string> {
  const lines = iterateLines("read lines", source, options, (batches) => batches);
  return lines as ClosableAsyncIterator<Bytes extends true ? Uint8Array<ArrayBuffer> : string>;
}
