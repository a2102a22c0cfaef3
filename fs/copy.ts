/**
 * Copy a file, a link or a folder tree.
 *
 * @module
 */

import { lstat, stat } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { checkBoolean, checkFunction } from "../internal/check.ts";
import { ignore } from "../internal/system/ignore.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { renameAll } from "../internal/system/rename_all.ts";
import { toPath } from "../internal/system/to_path.ts";
import { planCopy, requireFilePath, requireOutside } from "./_transfer/copy_plan.ts";
import { finishFolders, makeDrafts } from "./_transfer/copy_steps.ts";
import { each } from "./_tree/each.ts";
import { withoutFinalSlash } from "./_name.ts";
import { discard } from "./_tree/remove.ts";
import { toPlacement } from "./_transfer/file.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "copy";

/** Options for {@linkcode copy}. */
export interface CopyOptions extends FsOptions {
  /**
   * Whether to replace files and links that exist. Otherwise the call rejects with the code
   * `EEXIST`. A folder never replaces a file (`ENOTDIR`), nor a file a folder (`EISDIR`).
   *
   * @default {false}
   */
  overwrite?: boolean | undefined;
  /**
   * Decides whether to copy each file, link and folder, `from` itself included. A folder that is
   * left out is not read. Several calls may be under way at once.
   */
  filter?: ((from: string, to: string) => boolean | PromiseLike<boolean>) | undefined;
  /**
   * Whether the copies get the modified and accessed times of their sources.
   *
   * @default {false}
   */
  preserveTimes?: boolean | undefined;
  /**
   * Whether to copy what each symbolic link leads to, in place of the link. A dangling link then
   * rejects with the code `ENOENT`, and a link to a folder that holds it with `ELOOP`.
   *
   * @default {false}
   */
  followSymlinks?: boolean | undefined;
}

/**
 * Copies a file, a symbolic link, or a folder with all that it holds. It keeps modes, except for the
 * set-ID bits of files. A folder is merged into one that exists, which keeps its own mode.
 *
 * Everything is copied under temporary names first, and renamed at the end. After a conflict, an
 * unreadable file, a full disk, a failed rename or an abort, `to` is as it was. A killed process can
 * leave a mix of old and new files, each of them whole. Unlike {@linkcode copyFile}, it does not
 * flush to disk.
 *
 * Requires `allow-read` and `allow-write`. Deno makes a link only if both are unrestricted.
 *
 * @example
 * ```ts
 * import { copy, ensureFile, glob, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * await ensureFile(`${dir.path}/site/js/app.js`);
 * await ensureFile(`${dir.path}/site/js/app.js.map`);
 * await copy(`${dir.path}/site`, `${dir.path}/out`, { filter: (from) => !from.endsWith(".map") });
 * assert.deepEqual(await glob("out/**", { cwd: dir.path }), ["out/js/app.js"]);
 * ```
 *
 * @param from What to copy.
 * @param to The path of the copy, not the folder to put it in. Its parents are made.
 * @param options What to copy, replace and keep, and a signal.
 * @throws {Error} With the code `EEXIST` if a file exists and `overwrite` is not set, `EINVAL` for a
 * folder into itself or for a device, socket or named pipe, or else the system's code.
 */
export async function copy(
  from: string | URL,
  to: string | URL,
  options: CopyOptions = {},
): Promise<void> {
  const source = toPath(ACTION, "from", from);
  const given = toPath(ACTION, "to", to);
  // Nothing can be renamed to `out/.`.
  const target = withoutFinalSlash(basename(given) === "." ? dirname(given) : given);
  const placement = toPlacement(ACTION, options);
  const { filter, preserveTimes = false, followSymlinks = false } = options;
  if (filter !== undefined) checkFunction(ACTION, "filter", filter);
  checkBoolean(ACTION, "preserveTimes", preserveTimes);
  checkBoolean(ACTION, "followSymlinks", followSymlinks);
  placement.signal?.throwIfAborted();

  const stats = await (followSymlinks ? stat : lstat)(source);
  if (stats.isDirectory()) await requireOutside(ACTION, target, source);
  else requireFilePath(ACTION, given);
  const rules = { ...placement, filter, followSymlinks };
  const plan = await planCopy({ from: source, to: target }, rules);
  if (plan.roots.length === 0) return;
  // A merge needs nothing of the parent folder, for which Deno may have no permission.
  if (plan.roots[0]!.to === target) await makeFolder(dirname(target));
  const fidelity = { ...placement, keepsTimes: preserveTimes, isMove: false };
  try {
    await makeDrafts(plan, fidelity);
    await renameAll(plan.roots, placement);
  } catch (error) {
    await each(plan.roots, undefined, ({ draft }) => discard(draft).catch(ignore));
    throw error;
  }
  await finishFolders(plan, "to", fidelity);
}
