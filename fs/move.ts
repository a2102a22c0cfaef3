/**
 * Move a file, a link or a folder tree.
 *
 * @module
 */

import { lstat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { refuse } from "../internal/check.ts";
import { gated } from "../internal/system/gate.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { rename } from "../internal/system/patient.ts";
import { toPath } from "../internal/system/to_path.ts";
import { requireFilePath, requireOutside } from "./_transfer/copy_plan.ts";
import { moveEntry } from "./_transfer/move_entry.ts";
import { moveFolder } from "./_transfer/move_folder.ts";
import { withoutFinalSlash } from "./_name.ts";
import { isSameFile } from "./_stat.ts";
import { toPlacement } from "./_transfer/file.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "move";

/** Options for {@linkcode move}. */
export interface MoveOptions extends FsOptions {
  /**
   * Whether to replace what is at `to`. Otherwise the call rejects with the code `EEXIST`. A folder
   * is replaced whole, not merged, and only by a folder.
   *
   * @default {false}
   */
  overwrite?: boolean | undefined;
}

/**
 * Moves or renames a file, a symbolic link or a folder, also to another device. It keeps modes and
 * times. The source is removed only once the destination is whole and flushed, so a failure or an
 * abort leaves the source whole. Moving something onto itself does nothing.
 *
 * Replacing a folder takes two renames. A process that is killed between them leaves nothing at
 * `to`, and the old folder beside it as `.<uuid>.tmp`.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { ensureFile, glob, move, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * await ensureFile(`${dir.path}/build/index.html`);
 * await move(`${dir.path}/build`, `${dir.path}/releases/v2`);
 * assert.deepEqual(await glob("**", { cwd: dir.path }), ["releases/v2/index.html"]);
 * ```
 *
 * @param from What to move.
 * @param to Its new path, not the folder to put it in. Its parents are made.
 * @param options Whether to overwrite, and a signal.
 * @throws {Error} With the code `EEXIST` if `to` exists and `overwrite` is not set, `EINVAL` for a
 * folder into itself or over one that holds it, or else the system's code.
 */
export async function move(
  from: string | URL,
  to: string | URL,
  options: MoveOptions = {},
): Promise<void> {
  const source = toNamed("from", from);
  const target = toNamed("to", to);
  const placement = toPlacement(ACTION, options);
  const { signal } = placement;
  signal?.throwIfAborted();

  const stats = await lstat(source, { bigint: true });
  if (stats.isDirectory()) {
    // The two may differ in letter case alone.
    const old = await lstat(target, { bigint: true }).catch(ignoreMissing);
    if (isSameFile(stats, old)) return await rename(source, target, signal);
    await requireOutside(ACTION, target, source);
  } else requireFilePath(ACTION, toPath(ACTION, "to", to));
  signal?.throwIfAborted();
  await makeFolder(dirname(target));
  if (stats.isDirectory()) await moveFolder(source, target, placement);
  else await gated(signal, () => moveEntry(source, target, placement));
}

function toNamed(name: string, path: string | URL): string {
  const given = toPath(ACTION, name, path);
  if (["", ".", ".."].includes(basename(given))) {
    refuse(ACTION, name, "a path that ends in a name", given, "string");
  }
  return withoutFinalSlash(given);
}
