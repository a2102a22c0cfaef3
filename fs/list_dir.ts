/**
 * List the paths in a folder.
 *
 * @module
 */

import { crawl } from "./_tree/crawl.ts";
import type { ListDirOptions } from "./list_dir_options.ts";

/**
 * Lists the paths in a folder, each joined to `dir`. Shallower entries come first, and those of one
 * folder are sorted by name. A subfolder that vanishes meanwhile is passed over.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { listDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await mkdir(`${dir}/logs`);
 * await writeFile(`${dir}/logs/app.log`, "");
 *
 * assert.deepEqual(await listDir(dir), [join(dir, "logs")]);
 * const logs = await listDir(dir, { recursive: true, pattern: /\.log$/ });
 * assert.deepEqual(logs, [join(dir, "logs", "app.log")]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param dir The folder.
 * @param options What to list.
 * @returns The paths.
 * @throws {Error} With the system's `code`, if a folder cannot be read.
 */
export async function listDir(dir: string | URL, options: ListDirOptions = {}): Promise<string[]> {
  // With many reads queued, the threads that do them never have to be woken.
  const style = { recursive: false, readAhead: 1024, isEager: true };
  let paths: string[] = [];
  for await (const onlyBatch of crawl("list folder", dir, options, style)) paths = onlyBatch;
  return paths;
}
