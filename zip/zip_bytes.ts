/**
 * Makes a zip archive in memory.
 *
 * @module
 */

import { signalOf } from "../internal/on_abort.ts";
import { Pacer } from "../internal/system/pacer.ts";
import { Inputs } from "./_write/inputs.ts";
import { checkPacking } from "./_shared/options.ts";
import { ACTION, writeInputs } from "./_write/write_inputs.ts";
import type { ZipInput } from "./types.ts";
import type { ZipStreamOptions } from "./zip_stream.ts";

/**
 * Makes a zip archive in memory. It gives the bytes that {@linkcode zipStream} does, and refuses the
 * same entries. On a failure or an abort, every source is closed.
 *
 * @example
 * ```ts
 * import { listZip, zipBytes } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 *
 * const bytes = await zipBytes([
 *   { name: "bin/run", data: "#!/bin/sh\n", mode: 0o755 },
 *   { name: "logs/" },
 * ]);
 * assert.deepEqual((await listZip(bytes)).map(({ name }) => name), ["bin/run", "logs/"]);
 * ```
 *
 * @param entries The files, folders and links, in any iterable, sync or async.
 * @param options The level, a password, and a signal.
 * @returns The archive.
 * @throws {TypeError | RangeError} If an entry or an option is invalid, or a name repeats.
 */
export async function zipBytes(
  entries: Iterable<ZipInput> | AsyncIterable<ZipInput>,
  options: ZipStreamOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const signal = signalOf(ACTION, options);
  const packing = checkPacking(ACTION, options);
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of writeInputs(new Inputs(ACTION, entries), packing, signal)) {
    chunks.push(chunk);
    length += chunk.length;
  }
  const bytes = new Uint8Array(length);
  const pacer = new Pacer(signal);
  for (let chunk; (chunk = chunks.pop());) {
    await pacer.step();
    bytes.set(chunk, length -= chunk.length);
  }
  return bytes;
}
