/**
 * Make a folder unless it exists.
 *
 * @module
 */

import { signalOf } from "../internal/on_abort.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { toPath } from "../internal/system/to_path.ts";
import { checkMode } from "./_check.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "make folder";

/** Options for {@linkcode ensureDir}. */
export interface EnsureDirOptions extends FsOptions {
  /**
   * The permissions of the folders that are made, less the umask.
   *
   * @default {0o777}
   */
  mode?: number | undefined;
}

/**
 * Makes a folder and its parents, unless they exist. It rejects if a file is in the way.
 *
 * Requires `allow-write`.
 *
 * @example
 * ```ts
 * import { ensureDir, isDirectory } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await ensureDir(`${dir}/logs/2024`);
 * assert.equal(await isDirectory(`${dir}/logs/2024`), true);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The folder.
 * @param options The mode, and a signal.
 * @throws {Error} With the system's `code`, if a file is in the way or permission is denied.
 */
export async function ensureDir(path: string | URL, options: EnsureDirOptions = {}): Promise<void> {
  const folder = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  checkMode(ACTION, options.mode);
  signal?.throwIfAborted();
  await makeFolder(folder, options.mode);
}
