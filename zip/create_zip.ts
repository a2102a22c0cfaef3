/**
 * Makes a zip archive of files and folders.
 *
 * @module
 */

import { resolve } from "node:path";
import { checkBoolean, checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { Pacer } from "../internal/system/pacer.ts";
import { toPath } from "../internal/system/to_path.ts";
import { copyOldEntries } from "./_write/append.ts";
import { checkPacking } from "./_shared/options.ts";
import { inTurn, writeOutput } from "./_write/output.ts";
import { Progress } from "./_shared/progress.ts";
import { findSources, locate, type Source } from "./_write/sources.ts";
import { writeFiles } from "./_write/write_files.ts";
import { type Chunks, ZipWriter } from "./_write/writer.ts";
import type { ZipFilter, ZipProgress } from "./types.ts";

/** Options for {@linkcode createZip}. */
export interface CreateZipOptions {
  /**
   * The folder from which inputs are found and named. It does not apply to `zipPath`.
   *
   * @default {process.cwd()}
   */
  cwd?: string | URL | undefined;
  /**
   * Keeps the entries of the archive, if it exists, except those that an input of the same name
   * replaces. They are copied without being compressed again.
   *
   * @default {false}
   */
  append?: boolean | undefined;
  /**
   * Stores what the links inside folders lead to; a dangling link or a loop is then an error.
   * Without it they are stored as links, and {@linkcode extractZip} refuses an archive with one
   * that is absolute or leads out.
   *
   * @default {false}
   */
  followSymlinks?: boolean | undefined;
  /** Chooses the entries to add, before any is read. A folder that it leaves out is not entered. */
  filter?: ZipFilter | undefined;
  /**
   * Encrypts the content of each file and link that is added with AES-256. Names, sizes and times
   * stay readable. To append to an encrypted archive, it must be that archive's password.
   */
  password?: string | undefined;
  /**
   * From 0, which only stores, to 9, which is smallest and slowest.
   *
   * @default {6}
   */
  level?: number | undefined;
  /** Called after each entry, and along the way in a large one. If it throws, the work fails. */
  onProgress?: ((progress: ZipProgress) => void) | undefined;
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Makes a zip archive of files and folders.
 *
 * Large files are streamed, and on Node compressed on several threads. The file at `zipPath` changes
 * only on success, and in one step. The archive never contains itself. Calls in one process for the
 * same `zipPath` run one after the other. Other processes are not locked out.
 *
 * An entry is named by its path from `cwd`, so the input `"."` adds a folder's content without the
 * folder. An input outside `cwd`, or an absolute one if `cwd` is not given, is named by its last
 * part: `/srv/photos` gives `photos/a.jpg`. Inputs are paths, not patterns.
 *
 * Permissions, times (to the second) and empty folders are kept. A link that is named as an input
 * is always followed. Sockets, pipes and devices inside a folder are left out. Whatever else cannot
 * be read or stored, such as a name with a backslash or a large file that is rewritten meanwhile,
 * is an error.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { createZip, listZip } from "@haversack/util/zip";
 * import assert from "node:assert/strict";
 * import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(join(tmpdir(), "zip-"));
 * await mkdir(join(dir, "docs"));
 * await writeFile(join(dir, "docs", "guide.md"), "# Guide");
 * await writeFile(join(dir, "LICENSE"), "MIT");
 *
 * const zipPath = join(dir, "release.zip");
 * await createZip(zipPath, ["docs"], { cwd: dir });
 * await createZip(zipPath, ["LICENSE"], { cwd: dir, append: true });
 *
 * const names = (await listZip(zipPath)).map(({ name }) => name);
 * assert.deepEqual(names, ["docs/", "docs/guide.md", "LICENSE"]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param zipPath The archive to write.
 * @param inputs The files and folders to add, one or several.
 * @param options Where inputs are found, and how they are added.
 * @throws {ParseError} If the archive to append to is damaged, or has another password.
 * @throws {Error} If an input cannot be read or stored. A system error keeps its `code` and `path`.
 * @throws {TypeError | RangeError} If an argument or an option is invalid.
 */
export async function createZip(
  zipPath: string | URL,
  inputs: string | URL | readonly (string | URL)[],
  options: CreateZipOptions = {},
): Promise<void> {
  const action = "create a zip";
  const path = resolve(toPath(action, "zipPath", zipPath));
  const paths = Array.isArray(inputs)
    ? Array.from(inputs, (input, index) => toPath(action, `inputs[${index}]`, input))
    : [toPath(action, "inputs", inputs as string | URL)];
  const signal = signalOf(action, options);
  const { append = false, followSymlinks = false, filter, onProgress } = options;
  const packing = checkPacking(action, options);
  const cwd = options.cwd === undefined ? undefined : toPath(action, "cwd", options.cwd);
  for (const [name, flag] of Object.entries({ append, followSymlinks })) {
    checkBoolean(action, name, flag);
  }
  if (filter !== undefined) checkFunction(action, "filter", filter);
  if (onProgress !== undefined) checkFunction(action, "onProgress", onProgress);
  const located = paths.map((input) => locate(input, cwd));

  async function* write(sources: readonly Source[]): Chunks {
    const writer = new ZipWriter(packing, { utc: false });
    const comment = append
      ? yield* copyOldEntries(writer, path, sources, packing.password, signal)
      : undefined;
    yield* writeFiles(
      writer,
      sources,
      packing,
      new Progress(sources, onProgress),
      new Pacer(signal),
    );
    yield* writer.finish(comment);
  }

  await inTurn(path, signal, async () => {
    // Listed before the temporary file exists, the sources cannot include it.
    const sources = await findSources(located, path, { followSymlinks, filter, signal });
    await writeOutput(path, write(sources), signal);
  });
}
