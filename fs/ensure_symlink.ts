/**
 * Make a symbolic link unless it exists.
 *
 * @module
 */

import type { BigIntStats } from "node:fs";
import { lstat, readlink, symlink } from "node:fs/promises";
import { dirname, isAbsolute } from "node:path";
import { beside } from "../internal/system/beside.ts";
import { withDraft } from "../internal/system/draft.ts";
import { ignore } from "../internal/system/ignore.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { codeOf, systemError } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { withoutFinalSlash } from "./_name.ts";
import { isSameFile, linkTypeFor } from "./_stat.ts";
import { toPlacement } from "./_transfer/file.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "make link";

/** Options for {@linkcode ensureSymlink}. */
export interface EnsureSymlinkOptions extends FsOptions {
  /**
   * Whether to replace, in one step, a link that leads elsewhere. Otherwise the call rejects with
   * the code `EEXIST`, as it always does for a file or a folder.
   *
   * @default {false}
   */
  overwrite?: boolean | undefined;
}

/**
 * Makes a symbolic link and its parent folders, unless a link to the same target is there.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { ensureFile, ensureSymlink, isFile, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * await ensureFile(`${dir.path}/v2/app.js`);
 * await ensureSymlink("v2", `${dir.path}/current`);
 * assert.equal(await isFile(`${dir.path}/current/app.js`), true);
 * ```
 *
 * @param target Where the link leads, from the link's own folder. It need not exist.
 * @param path The link.
 * @param options Whether to replace another link, and a signal.
 * @throws {Error} With the code `EEXIST` if something else is at `path`, or else the system's code.
 */
export async function ensureSymlink(
  target: string | URL,
  path: string | URL,
  options: EnsureSymlinkOptions = {},
): Promise<void> {
  const text = toPath(ACTION, "target", target);
  const link = withoutFinalSlash(toPath(ACTION, "path", path));
  const placement = toPlacement(ACTION, options);
  placement.signal?.throwIfAborted();
  await makeFolder(dirname(link));
  const type = await linkTypeFor(locate(link, text));
  placement.signal?.throwIfAborted();
  try {
    return await symlink(text, link, type);
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }

  if (!(await lstat(link)).isSymbolicLink()) {
    throw systemError("EEXIST", `Cannot ${ACTION}: '${link}' exists, and is not a link`, link);
  }
  const old = await readlink(link);
  const describe = (to: string): Promise<BigIntStats | undefined> =>
    lstat(locate(link, to), { bigint: true }).catch(ignore);
  if (old === text || isSameFile(await describe(old), await describe(text))) return;
  if (placement.overwrite) {
    return await withDraft(link, placement, (draft) => symlink(text, draft, type));
  }
  const message = `Cannot ${ACTION}: '${link}' leads to '${old}'; set "overwrite" to replace it`;
  throw systemError("EEXIST", message, link);
}

function locate(link: string, target: string): string {
  return isAbsolute(target) ? target : beside(link, target);
}
