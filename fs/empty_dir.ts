/**
 * Remove all that a folder holds.
 *
 * @module
 */

import { realpath } from "node:fs/promises";
import { dirname } from "node:path";
import { refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { makeFolder } from "../internal/system/make_folder.ts";
import { toPath } from "../internal/system/to_path.ts";
import { removeContent } from "./_tree/remove.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "empty folder";

/**
 * Removes all that a folder holds, or makes the folder if there is none. The folder itself stays,
 * with its mode. `path` may be a link to a folder, but no link inside is followed. It refuses the
 * root. After a failure or an abort, what was removed stays removed.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { emptyDir, ensureFile, listDir, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * await ensureFile(`${dir.path}/dist/js/old.js`);
 * await emptyDir(`${dir.path}/dist`);
 * assert.deepEqual(await listDir(`${dir.path}/dist`), []);
 * ```
 *
 * @param path The folder.
 * @param options A signal.
 * @throws {Error} With the system's `code`, if something cannot be removed.
 * @throws {RangeError} If `path` is the root.
 */
export async function emptyDir(path: string | URL, options: FsOptions = {}): Promise<void> {
  const folder = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  signal?.throwIfAborted();
  await makeFolder(folder);
  const real = await realpath(folder);
  if (real === dirname(real)) refuse(ACTION, "path", "a folder below the root", folder, "string");
  await removeContent(folder, signal);
}
