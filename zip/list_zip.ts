/**
 * Lists the entries of a zip archive.
 *
 * @module
 */

import { gated } from "../internal/system/gate.ts";
import { readDirectory } from "./_read/directory.ts";
import { checkReadOptions } from "./_read/options.ts";
import { openArchive, toOrigin } from "./_read/origin.ts";
import { toZipEntries } from "./_shared/filter.ts";
import type { ZipEntry } from "./_shared/zip_entry.ts";
import type { ZipSource, ZipStreamSource } from "./types.ts";

export type { ZipEntry } from "./_shared/zip_entry.ts";

/** Options for {@linkcode listZip}. */
export interface ListZipOptions {
  /**
   * The most entries that the archive may have.
   *
   * @default {1_000_000}
   */
  maxEntries?: number | undefined;
  /**
   * The encoding of names that are not marked as UTF-8: `"cp437"`, or any that `TextDecoder` knows,
   * such as `"shift_jis"`. A password is tried both as UTF-8 and in this encoding.
   *
   * @default {UTF-8 for a name that is valid as such, and otherwise CP437}
   */
  encoding?: string | undefined;
  /**
   * The most bytes that a stream may have. It bounds the temporary file that the stream is copied
   * to, and does not apply to a path, bytes or a `Blob`.
   *
   * @default {4 * 1024 ** 3}
   */
  maxArchiveBytes?: number | undefined;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Lists the entries of a zip archive, in their stored order, without unpacking any.
 *
 * Encrypted entries are listed too, and so are names such as `../x` that {@linkcode extractZip}
 * refuses: do not use a name as a path unchecked.
 *
 * Requires `allow-read` for a path. A stream also needs `allow-env` for `TMPDIR`, and
 * `allow-read` and `allow-write` for the temporary folder.
 *
 * @example
 * ```ts
 * import { createZip, listZip } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(join(tmpdir(), "zip-"));
 * await writeFile(join(dir, "notes.txt"), "hello");
 * await createZip(join(dir, "a.zip"), "notes.txt", { cwd: dir });
 *
 * const entries = await listZip(join(dir, "a.zip"));
 * assert.deepEqual(entries.map(({ name, size }) => [name, size]), [["notes.txt", 5]]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param zipPath The archive: a path, bytes, a `Blob` or a stream.
 * @param options The limits, and the encoding of names.
 * @returns The entries.
 * @throws {ParseError} If the file is not a zip archive, or its directory is damaged.
 * @throws {LimitError} If it has more than `maxEntries` entries, or a stream is over
 * `maxArchiveBytes`.
 * @throws {TypeError | RangeError} If an argument or an option is invalid.
 */
export function listZip(
  zipPath: ZipSource | ZipStreamSource,
  options?: ListZipOptions,
): Promise<ZipEntry[]>;
/**
 * Lists the entries of a zip archive in a file, bytes or a `Blob`.
 *
 * @ignore
 */
export function listZip(zipPath: ZipSource, options?: ListZipOptions): Promise<ZipEntry[]>;
/**
 * Lists the entries of the zip archive at a path.
 *
 * @ignore
 */
export function listZip(zipPath: string | URL, options?: ListZipOptions): Promise<ZipEntry[]>;
export async function listZip(
  zipPath: ZipSource | ZipStreamSource,
  options: ListZipOptions = {},
): Promise<ZipEntry[]> {
  const action = "list a zip";
  const origin = toOrigin(action, "zipPath", zipPath);
  const checked = checkReadOptions(action, options);
  const list = async (): Promise<ZipEntry[]> => {
    const file = await openArchive(action, origin, checked);
    try {
      return await toZipEntries((await readDirectory(file, checked)).entries, checked.signal);
    } finally {
      file.close();
    }
  };
  return await (typeof origin === "string" ? gated(checked.signal, list) : list());
}
