import { crawl } from "./_tree/crawl.ts";
import { flattenAsync } from "../internal/flatten.ts";
import type { ListDirOptions } from "./list_dir_options.ts";
import type { ClosableAsyncIterator } from "./types.ts";

/**
 * Gives the paths that {@linkcode listDir} would, in the same order, reading only a few folders
 * ahead of the loop. It enters subfolders unless `recursive` is `false`.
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
