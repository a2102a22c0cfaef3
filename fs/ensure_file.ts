/**
 * Make a file unless it exists.
 *
 * @module
 */

import { open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { toPath } from "../internal/system/to_path.ts";
import { checkMode } from "./_check.ts";
import { requireFile } from "./_transfer/file.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "make file";

/** Options for {@linkcode ensureFile}. */
export interface EnsureFileOptions extends FsOptions {
  /**
   * The permissions of the file if it is made, less the umask.
   *
   * @default {0o666}
   */
  mode?: number | undefined;
}

/**
 * Makes an empty file and its parent folders, unless the file exists: that one keeps its content
 * and its times. It rejects if a folder is in the way.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { ensureFile, readText, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * await ensureFile(`${dir.path}/logs/today.log`);
 * assert.equal(await readText(`${dir.path}/logs/today.log`), "");
 * ```
 *
 * @param path The file.
 * @param options The mode, and a signal.
 * @throws {Error} With the system's `code`, if a folder is in the way or permission is denied.
 */
export async function ensureFile(
  path: string | URL,
  options: EnsureFileOptions = {},
): Promise<void> {
  const file = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  checkMode(ACTION, options.mode);
  await gated(signal, async () => {
    const old = await stat(file).catch(ignoreMissing);
    signal?.throwIfAborted();
    if (old) return requireFile(ACTION, file, old);
    await makeFolder(dirname(file));
    // Appending spares a file that another process has made meanwhile.
    await (await open(file, "a", options.mode ?? 0o666)).close();
  });
}
