import { lstat } from "node:fs/promises";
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
}

/**
 * Copies a file, a symbolic link, or a folder with all that it holds. Modes are kept, but for the
 * set-ID bits of files. Links are copied as they are written, and are not followed. A folder is
 * merged into one that exists, which keeps its own mode.
 *
 * All is copied under temporary names first, and renamed at the end. So a conflict, an unreadable
 * file, a full disk or an abort leaves `to` as it was. It refuses a folder into itself, and a
 * device, socket or named pipe (`EINVAL`). Unlike {@linkcode copyFile}, it does not flush.
 *
 * Requires `allow-read` and `allow-write`.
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
  const { filter, preserveTimes = false } = options;
  if (filter !== undefined) checkFunction(ACTION, "filter", filter);
  checkBoolean(ACTION, "preserveTimes", preserveTimes);
  placement.signal?.throwIfAborted();

  if ((await lstat(source)).isDirectory()) await requireOutside(ACTION, target, source);
  else requireFilePath(ACTION, given);
  const plan = await planCopy({ from: source, to: target }, { ...placement, filter });
  if (plan.roots.length === 0) return;
  await makeFolder(dirname(target));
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
