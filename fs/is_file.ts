/**
 * Check whether a path is a regular file.
 *
 * @module
 */

import { ignoreNowhere, statOf } from "./_stat.ts";
import type { FsOptions } from "./types.ts";

/**
 * Tells whether a path leads to a regular file, through any symbolic links. Where it cannot tell,
 * as when permission is denied, it rejects.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { isFile } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/a.txt`, "");
 * assert.equal(await isFile(`${dir}/a.txt`), true);
 * assert.equal(await isFile(`${dir}/b.txt`), false);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The path.
 * @param options A signal.
 * @returns `false` if something else is there, or nothing.
 * @throws {Error} With the system's `code`, if it cannot tell, as when permission is denied.
 */
export async function isFile(path: string | URL, options: FsOptions = {}): Promise<boolean> {
  return (await statOf("check file", path, options).catch(ignoreNowhere))?.isFile() ?? false;
}
