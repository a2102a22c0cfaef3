/**
 * Check whether a path exists.
 *
 * @module
 */

import { ignoreNowhere, statOf } from "./_stat.ts";
import type { FsOptions } from "./types.ts";

/**
 * Tells whether a path leads to anything, through any symbolic links. Where it cannot tell, as when
 * permission is denied, it rejects. The answer can be outdated at once: to use a file, just try.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { exists, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * assert.equal(await exists(dir.path), true);
 * assert.equal(await exists(`${dir.path}/missing`), false);
 * ```
 *
 * @param path The path.
 * @param options A signal.
 * @returns `false` if nothing is there, or a link that leads nowhere.
 * @throws {Error} With the system's `code`, if it cannot tell, as when permission is denied.
 */
export async function exists(path: string | URL, options: FsOptions = {}): Promise<boolean> {
  return await statOf("check path", path, options).catch(ignoreNowhere) !== undefined;
}
