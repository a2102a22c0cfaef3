/**
 * Extracts a zip archive into a folder.
 *
 * @module
 */

import { resolve } from "node:path";
import { checkBoolean, checkFunction, checkLimit } from "../internal/check.ts";
import { toPath } from "../internal/system/to_path.ts";
import { Extraction } from "./_extract/extraction.ts";
import { planExtraction } from "./_extract/plan.ts";
import { ACTION } from "./_extract/staging.ts";
import { spellings } from "./_format/code_page.ts";
import { checkReadOptions, MAX_BYTES } from "./_read/options.ts";
import { openArchive, toOrigin } from "./_read/origin.ts";
import { checkPassword } from "./_shared/options.ts";
import type { ListZipOptions } from "./list_zip.ts";
import type { ZipFilter, ZipProgress, ZipSource, ZipStreamSource } from "./types.ts";

/** Options for {@linkcode extractZip}. */
export interface ExtractZipOptions extends ListZipOptions {
  /**
   * Replaces files and links that exist. Without it, one is an `EEXIST` error.
   *
   * @default {false}
   */
  overwrite?: boolean | undefined;
  /**
   * Chooses the entries to extract, before any is written. It is asked about each: leaving out a
   * folder does not leave out what is in it. Only those chosen are checked and count for `maxBytes`.
   */
  filter?: ZipFilter | undefined;
  /** Decrypts entries in AES or ZipCrypto. Entries that are not encrypted are extracted too. */
  password?: string | undefined;
  /**
   * The most bytes that all entries together may unpack to.
   *
   * @default {16 * 1024 ** 3}
   */
  maxBytes?: number | undefined;
  /** Called after each entry, and along the way in a large one. If it throws, the work fails. */
  onProgress?: ((progress: ZipProgress) => void) | undefined;
}

/**
 * Extracts a zip archive into a folder, which is created if need be. Large entries are streamed.
 *
 * Entries get their real names only after all of them have passed their checksums. A failure or an
 * abort removes whatever was added, and restores replaced files. A killed process leaves no partial
 * file under a real name, but can leave hidden `.<uuid>.tmp` folders, and with `overwrite` a mix of
 * old and new files. Files are not flushed to the disk.
 *
 * Nothing is written outside `dest`. An archive with `..` in a name, an absolute name, or a link
 * that could lead out is refused whole, and links that are already in `dest` are never followed.
 * This assumes that no hostile process changes `dest` meanwhile.
 *
 * Permissions (without set-user-id, set-group-id and sticky bits), times, empty folders and links
 * are restored; folders that exist keep their own permissions. A backslash in a name separates
 * folders. Of several entries with one name, the last counts. Entries may be stored, or compressed
 * with Deflate or Deflate64.
 *
 * Requires `allow-read` and `allow-write`. Deno creates links only if neither is limited to paths.
 * A stream also needs `allow-env` for `TMPDIR`, and both permissions for the temporary folder.
 *
 * @example
 * ```ts
 * import { createZip, extractZip } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 * import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(join(tmpdir(), "zip-"));
 * await writeFile(join(dir, "notes.txt"), "first");
 * await createZip(join(dir, "a.zip"), "notes.txt", { cwd: dir });
 * await writeFile(join(dir, "notes.txt"), "second");
 *
 * await assert.rejects(extractZip(join(dir, "a.zip"), dir), { code: "EEXIST" });
 * await extractZip(join(dir, "a.zip"), dir, { overwrite: true });
 * assert.equal(await readFile(join(dir, "notes.txt"), "utf8"), "first");
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param zipPath The archive: a path, bytes, a `Blob` or a stream.
 * @param dest The folder to extract into.
 * @param options The limits, a filter, a password, and whether files may be replaced.
 * @throws {ParseError} If the archive is damaged or unsafe, or the password is wrong or missing. Its
 * `line` is 1, and its `column` is the byte at which the entry at fault starts.
 * @throws {LimitError} If it is over `maxBytes`, `maxEntries` or `maxArchiveBytes`, before anything
 * is extracted.
 * @throws {Error} With the code `EEXIST`, if something in `dest` is in the way, or if the disk takes
 * the names of two entries for one.
 * @throws {TypeError | RangeError} If an argument or an option is invalid.
 */
export function extractZip(
  zipPath: ZipSource | ZipStreamSource,
  dest: string | URL,
  options?: ExtractZipOptions,
): Promise<void>;
/**
 * Extracts a zip archive from a path, bytes or a `Blob` into a folder.
 *
 * @ignore
 */
export function extractZip(
  zipPath: ZipSource,
  dest: string | URL,
  options?: ExtractZipOptions,
): Promise<void>;
/**
 * Extracts the zip archive at a path into a folder.
 *
 * @ignore
 */
export function extractZip(
  zipPath: string | URL,
  dest: string | URL,
  options?: ExtractZipOptions,
): Promise<void>;
export async function extractZip(
  zipPath: ZipSource | ZipStreamSource,
  dest: string | URL,
  options: ExtractZipOptions = {},
): Promise<void> {
  const origin = toOrigin(ACTION, "zipPath", zipPath);
  const root = resolve(toPath(ACTION, "dest", dest));
  const checked = checkReadOptions(ACTION, options);
  const { overwrite = false, maxBytes = MAX_BYTES, filter, password, onProgress } = options;
  checkBoolean(ACTION, "overwrite", overwrite);
  checkLimit(ACTION, "maxBytes", maxBytes, 0);
  checkPassword(ACTION, password);
  if (filter !== undefined) checkFunction(ACTION, "filter", filter);
  if (onProgress !== undefined) checkFunction(ACTION, "onProgress", onProgress);
  const { signal } = checked;
  const passwords = spellings(password, checked.encoding);

  const file = await openArchive(ACTION, origin, checked);
  try {
    const plan = await planExtraction(file, { ...checked, maxBytes, filter, passwords });
    await new Extraction(file, plan, { overwrite, passwords, signal, onProgress }).run(root);
  } finally {
    file.close();
  }
}
