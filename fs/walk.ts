/**
 * Iterate over the paths in a folder tree.
 *
 * @module
 */

import { crawl } from "./_tree/crawl.ts";
import { flattenAsync } from "../internal/flatten.ts";
import type { ListDirOptions } from "./list_dir_options.ts";
import type { ClosableAsyncIterator } from "./types.ts";

/**
 * Iterates lazily over the paths in a folder and its subfolders. The order is that of
 * {@linkcode listDir}, and only a little is read ahead of the loop.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { walk } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await mkdir(`${dir}/src`);
 * await writeFile(`${dir}/src/main.ts`, "");
 *
 * const files = [];
 * for await (const file of walk(dir, { type: "file", exclude: /^node_modules$/ })) files.push(file);
 * assert.deepEqual(files, [join(dir, "src", "main.ts")]);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param dir The folder.
 * @param options What to list.
 * @returns The paths, each joined to `dir`.
 * @throws {Error} From the iteration, with the system's `code`, if a folder cannot be read.
 */
export function walk(
  dir: string | URL,
  options: ListDirOptions = {},
): ClosableAsyncIterator<string> {
  return flattenAsync(
    crawl("walk folder", dir, options, { recursive: true, readAhead: 32, isEager: false }),
    options.signal,
  );
}
