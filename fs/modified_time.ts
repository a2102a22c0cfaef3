/**
 * Get the time at which a file was modified.
 *
 * @module
 */

import { statOf } from "./_stat.ts";
import type { FsOptions } from "./types.ts";

/**
 * Tells when a file or folder was last modified. It rejects if there is none.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { modifiedTime, touch } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * const time = new Date("2024-02-29T12:00:00Z");
 * await touch(`${dir}/stamp`, { time });
 * assert.deepEqual(await modifiedTime(`${dir}/stamp`), time);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path The file or folder.
 * @param options A signal.
 * @returns The time, to the nearest millisecond.
 * @throws {Error} With the system's `code`, if nothing is at `path`.
 */
export async function modifiedTime(path: string | URL, options: FsOptions = {}): Promise<Date> {
  return new Date(Math.round((await statOf("get modified time", path, options)).mtimeMs));
}
