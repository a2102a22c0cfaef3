/**
 * Makes a zip archive as a stream.
 *
 * @module
 */

import { signalOf } from "../internal/on_abort.ts";
import { Inputs } from "./_write/inputs.ts";
import { checkPacking } from "./_shared/options.ts";
import { toStream } from "./_shared/to_stream.ts";
import { ACTION, writeInputs } from "./_write/write_inputs.ts";
import type { ZipInput } from "./types.ts";

/** Options for {@linkcode zipStream} and {@linkcode zipBytes}. */
export interface ZipStreamOptions {
  /**
   * From 0, which only stores, to 9, which is smallest and slowest.
   *
   * @default {6}
   */
  level?: number | undefined;
  /** Encrypts the content of each file and link with AES-256. Names, sizes and times stay readable. */
  password?: string | undefined;
  /** Stops the work, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Makes a zip archive as a stream, such as the body of a response. Entries and their data are read
 * only as fast as the stream is, one after the other. They may be of any size and unknown length:
 * all that is kept of each is its record for the directory.
 *
 * If a source fails or an entry is refused, the stream fails, and the archive gets no directory.
 * Then, and when the reader cancels, every source is closed: the iterator, the stream that is being
 * read, and those that an array, a `Set` or a `Map`'s values still hold. A name is refused with a
 * `RangeError` if it is absolute, has `..` or a backslash, or repeats.
 *
 * Without a `password`, the same entries and times give the same bytes on one version of a
 * runtime, in any time zone and however the data is cut into chunks.
 *
 * @example
 * ```ts
 * import { openZip, zipStream } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 *
 * async function* rows() {
 *   for (let id = 1; id <= 2; id++) yield `${id},paid\n`;
 * }
 * const body = zipStream([{ name: "orders.csv", data: rows() }, { name: "README", data: "Hi" }]);
 * const response = new Response(body, { headers: { "content-type": "application/zip" } });
 *
 * using archive = await openZip(await response.blob());
 * assert.equal(await archive.readText("orders.csv"), "1,paid\n2,paid\n");
 * ```
 *
 * @param entries The files, folders and links, in any iterable, sync or async.
 * @param options The level, a password, and a signal.
 * @returns The bytes of the archive.
 * @throws {TypeError | RangeError} If `entries` is not iterable, or an option is invalid.
 */
export function zipStream(
  entries: Iterable<ZipInput> | AsyncIterable<ZipInput>,
  options: ZipStreamOptions = {},
): ReadableStream<Uint8Array> {
  const signal = signalOf(ACTION, options);
  const packing = checkPacking(ACTION, options);
  const inputs = new Inputs(ACTION, entries);
  return toStream((stopped) => writeInputs(inputs, packing, stopped), signal);
}
