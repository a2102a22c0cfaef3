/**
 * Read a text file.
 *
 * @module
 */

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { decodeText } from "../encoding/decode_text.ts";
import { checkLimit, checkObject } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { withPath } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import { FileBuffer } from "./_file_buffer.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "read text";

/** Options for {@linkcode readTextSync}. */
export interface ReadTextSyncOptions {
  /**
   * The encoding of a file that has no byte-order mark, such as `"windows-1252"`. By default UTF-8,
   * or UTF-16 where the pattern of NUL bytes shows it.
   */
  encoding?: string | undefined;
  /**
   * The greatest size of the file. The default, 500 MiB, is near the longest string that Node and
   * Deno can hold: read a larger file with {@linkcode readLines}.
   *
   * @default {524_288_000}
   */
  maxBytes?: number | undefined;
}

/** Options for {@linkcode readText}. */
export interface ReadTextOptions extends ReadTextSyncOptions, FsOptions {}

/**
 * Reads a text file in UTF-8 or UTF-16, without its byte-order mark. Line endings stay as they are.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readText } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/note.txt`, "\ufeffcafé", "utf16le");
 * assert.equal(await readText(`${dir}/note.txt`), "café");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options The encoding, a limit, and a signal.
 * @returns The text.
 * @throws {ParseError} At the first byte that is not valid in the encoding.
 * @throws {LimitError} If the file is larger than `maxBytes`.
 * @throws {Error} With the system's `code`, if the file is missing or cannot be read.
 */
export async function readText(path: string | URL, options: ReadTextOptions = {}): Promise<string> {
  const file = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  const { encoding, maxBytes } = toSettings(options);
  const bytes = await gated(signal, () => readBytes(file, maxBytes, signal));
  signal?.throwIfAborted();
  return decodeText(bytes, { encoding, file });
}

/**
 * Does what {@linkcode readText} does, synchronously.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { readTextSync } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
 * import { tmpdir } from "node:os";
 *
 * const dir = mkdtempSync(`${tmpdir()}/example-`);
 * writeFileSync(`${dir}/note.txt`, "café", "latin1");
 * assert.equal(readTextSync(`${dir}/note.txt`, { encoding: "windows-1252" }), "café");
 * rmSync(dir, { recursive: true });
 * ```
 *
 * @param path The file.
 * @param options The encoding, and a limit.
 * @returns The text.
 * @throws {ParseError} At the first byte that is not valid in the encoding.
 * @throws {LimitError} If the file is larger than `maxBytes`.
 * @throws {Error} With the system's `code`, if the file is missing or cannot be read.
 */
export function readTextSync(path: string | URL, options: ReadTextSyncOptions = {}): string {
  const file = toPath(ACTION, "path", path);
  checkObject(ACTION, "options", options);
  const { encoding, maxBytes } = toSettings(options);
  return decodeText(readBytesSync(file, maxBytes), { encoding, file });
}

function toSettings(
  { encoding, maxBytes = 500 * 1024 ** 2 }: ReadTextSyncOptions,
): { encoding: string | undefined; maxBytes: number } {
  checkLimit(ACTION, "maxBytes", maxBytes, 0);
  return { encoding: toEncoding(ACTION, encoding), maxBytes };
}

async function readBytes(
  file: string,
  maxBytes: number,
  signal: AbortSignal | undefined,
): Promise<Uint8Array> {
  const handle = await open(file, "r");
  try {
    const buffer = new FileBuffer(file, await handle.stat(), maxBytes);
    for (let space; (space = buffer.space());) {
      signal?.throwIfAborted();
      buffer.take((await handle.read(space, 0, space.length, null)).bytesRead);
    }
    return buffer.bytes;
  } catch (error) {
    throw error === signal?.reason ? error : withPath(error, file);
  } finally {
    await handle.close();
  }
}

function readBytesSync(file: string, maxBytes: number): Uint8Array {
  const descriptor = openSync(file, "r");
  try {
    const buffer = new FileBuffer(file, fstatSync(descriptor), maxBytes);
    for (let space; (space = buffer.space());) {
      buffer.take(readSync(descriptor, space, 0, space.length, null));
    }
    return buffer.bytes;
  } catch (error) {
    throw withPath(error, file);
  } finally {
    closeSync(descriptor);
  }
}
