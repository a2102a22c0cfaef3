import { gated } from "../internal/system/gate.ts";
import { toPath } from "../internal/system/to_path.ts";
import { ArchiveFile } from "./_archive_file.ts";
import { checkDirectoryOptions, readDirectory } from "./_directory.ts";

/** A file, folder or link in an archive. */
export interface ZipEntry {
  /** The path in the archive, with forward slashes. A folder's ends with one. */
  name: string;
  /** The uncompressed size in bytes, as the archive declares it. */
  size: number;
  /** The time of the last change. Where the archive has no time zone, it is read as local time. */
  modified: Date;
  /** Whether the entry is a folder. */
  isDirectory: boolean;
}

/** Options for {@linkcode listZip}. */
export interface ListZipOptions {
  /** The most entries that the archive may have. Default: 1,000,000. */
  maxEntries?: number | undefined;
  /**
   * The encoding of names that are not marked as UTF-8: `"cp437"`, or any that `TextDecoder` knows,
   * such as `"shift_jis"`. Default: UTF-8 for a name that is valid as such, and otherwise CP437.
   */
  encoding?: string | undefined;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Lists the entries of a zip archive, in their stored order, without unpacking any.
 *
 * Encrypted entries are listed too, and so are names such as `../x` that {@linkcode extractZip}
 * refuses: do not use a name as a path unchecked.
 *
 * Requires `allow-read`.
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
 * @param zipPath The archive.
 * @param options The limit, and the encoding of names.
 * @returns The entries.
 * @throws {ParseError} If the file is not a zip archive, or its directory is damaged.
 * @throws {LimitError} If it has more than `maxEntries` entries.
 */
export async function listZip(
  zipPath: string | URL,
  options: ListZipOptions = {},
): Promise<ZipEntry[]> {
  const action = "list a zip";
  const path = toPath(action, "zipPath", zipPath);
  const checked = checkDirectoryOptions(action, options);
  return await gated(checked.signal, async () => {
    const file = new ArchiveFile(action, path);
    try {
      const { entries } = await readDirectory(file, checked);
      return entries.map(({ name, size, modified, kind }) => (
        { name, size, modified, isDirectory: kind === "folder" }
      ));
    } finally {
      file.close();
    }
  });
}
