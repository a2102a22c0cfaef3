/**
 * Check whether a path is a folder.
 *
 * @module
 */

import { ignoreNowhere, statOf } from "./_stat.ts";
import type { FsOptions } from "./types.ts";

/**
 * Tells whether a path leads to a folder, through any symbolic links. Where it cannot tell, as when
 * permission is denied, it rejects.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { isDirectory } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await isDirectory("."), true);
 * assert.equal(await isDirectory("no-such-folder"), false);
 * ```
 *
 * @param path The path.
 * @param options A signal.
 * @returns `false` if something else is there, or nothing.
 * @throws {Error} With the system's `code`, if it cannot tell, as when permission is denied.
 */
export async function isDirectory(path: string | URL, options: FsOptions = {}): Promise<boolean> {
  return (await statOf("check folder", path, options).catch(ignoreNowhere))?.isDirectory() ?? false;
}
