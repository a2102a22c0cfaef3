/**
 * Remove a file, a link or a folder tree.
 *
 * @module
 */

import { lstat } from "node:fs/promises";
import { basename } from "node:path";
import { checkBoolean, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { rmdir, unlink } from "../internal/system/patient.ts";
import { toPath } from "../internal/system/to_path.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import { withoutFinalSlash } from "./_name.ts";
import { removeTree } from "./_tree/remove.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "remove";

/** Options for {@linkcode remove}. */
export interface RemoveOptions extends FsOptions {
  /**
   * Whether to remove what a folder holds. With `false`, a folder must be empty.
   *
   * @default {true}
   */
  recursive?: boolean | undefined;
}

/**
 * Removes a file, a symbolic link, or a folder with all that it holds. It does nothing if there is
 * none, and never follows a link at or below `path`. It refuses the root, and a path that ends in
 * `.` or `..`. After a failure or an abort, what was removed stays removed.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { ensureDir, isDirectory, remove } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await ensureDir(`${dir}/build/assets`);
 * await remove(`${dir}/build`);
 * assert.equal(await isDirectory(`${dir}/build`), false);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path What to remove.
 * @param options Whether to empty a folder, and a signal.
 * @throws {Error} With the system's `code`, if something cannot be removed.
 * @throws {RangeError} If `path` is the root, or ends in `.` or `..`.
 */
export async function remove(path: string | URL, options: RemoveOptions = {}): Promise<void> {
  const given = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  const { recursive = true } = options;
  checkBoolean(ACTION, "recursive", recursive);
  const name = basename(given);
  if (name === "" || name === "." || name === "..") {
    refuse(ACTION, "path", "a path that ends in a name", given, "string");
  }
  const target = withoutFinalSlash(given);
  signal?.throwIfAborted();
  const stats = await lstat(target).catch(ignoreMissing);
  signal?.throwIfAborted();
  if (stats === undefined) return;
  if (!stats.isDirectory()) await unlink(target, signal).catch(ignoreMissing);
  else if (recursive) await removeTree(target, signal);
  else await rmdir(target, signal).catch(ignoreMissing);
}
