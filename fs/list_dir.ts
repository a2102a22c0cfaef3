import { crawl } from "./_crawl.ts";
import type { FsOptions } from "./types.ts";

/** Options for {@linkcode listDir} and {@linkcode walk}. */
export interface ListDirOptions extends FsOptions {
  /** Whether to enter subfolders. By default no for `listDir`, and yes for `walk`. */
  recursive?: boolean | undefined;
  /** Lists only the entries whose base name matches. Other folders are still entered. */
  pattern?: RegExp | undefined;
  /** Neither lists nor enters the entries whose base name matches, such as `/^\.git$/`. */
  exclude?: RegExp | undefined;
  /**
   * Lists only files, or only folders. A symbolic link counts as what it leads to, and a dangling
   * one as neither.
   */
  type?: "file" | "directory" | undefined;
  /**
   * Whether to enter symbolic links to folders. A link to a folder that holds it is not entered,
   * and neither is a link within a linked folder whose target another link has led to already.
   *
   * @default {false}
   */
  followSymlinks?: boolean | undefined;
  /**
   * Receives the error of each subfolder or link that cannot be read, and the listing goes on.
   * Without it, or if it throws, the listing fails. It always fails if `dir` cannot be read.
   */
  onError?: ((error: Error, path: string) => unknown) | undefined;
}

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
 */
export async function listDir(dir: string | URL, options: ListDirOptions = {}): Promise<string[]> {
  const paths: string[] = [];
  for await (const batch of crawl("list folder", dir, options, false)) {
    for (const path of batch) paths.push(path);
  }
  return paths;
}
