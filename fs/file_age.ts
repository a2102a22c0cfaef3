/**
 * Get the time since a file was modified.
 *
 * @module
 */

import { statOf } from "./_stat.ts";
import type { FsOptions } from "./types.ts";

/**
 * Tells how long ago a file or folder was last modified. It rejects if there is none.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { fileAge, touch } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await touch(`${dir}/cache.bin`, { time: Date.now() - 90_000 });
 * assert.ok(await fileAge(`${dir}/cache.bin`) > 60_000);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file or folder.
 * @param options A signal.
 * @returns Whole milliseconds; 0 for a time in the future.
 * @throws {Error} With the system's `code`, if nothing is at `path`.
 */
export async function fileAge(path: string | URL, options: FsOptions = {}): Promise<number> {
  const { mtimeMs } = await statOf("get file age", path, options);
  return Math.max(0, Date.now() - Math.round(mtimeMs));
}
