/**
 * Find a file in a folder or above it.
 *
 * @module
 */

import { stat } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { checkChoice, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { toPath } from "../internal/system/to_path.ts";
import { ignoreNowhere } from "./_stat.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "find up";

/** Options for {@linkcode findUp}. */
export interface FindUpOptions extends FsOptions {
  /**
   * The first folder to look in.
   *
   * @default {"."}
   */
  cwd?: string | URL | undefined;
  /**
   * The last folder to look in.
   *
   * @default {the root}
   */
  stopAt?: string | URL | undefined;
  /** Finds only a file, or only a folder. A symbolic link counts as what it leads to. */
  type?: "file" | "directory" | undefined;
}

/**
 * Finds the nearest file or folder of a name, in a folder and then in each one above it.
 *
 * Requires `allow-read`.
 *
 * @example
 * ```ts
 * import { ensureFile, findUp, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { join } from "node:path";
 *
 * await using dir = await tempDir();
 * await ensureFile(`${dir.path}/deno.json`);
 * await ensureFile(`${dir.path}/src/cli/main.ts`);
 * const found = await findUp(["deno.jsonc", "deno.json"], { cwd: `${dir.path}/src/cli` });
 * assert.equal(found, join(dir.path, "deno.json"));
 * ```
 *
 * @param name A name or a relative path. Of several in one folder, the first wins.
 * @param options Where to start and stop, what to find, and a signal.
 * @returns The absolute path, or `undefined` if there is none.
 * @throws {Error} With the system's `code`, if a folder on the way cannot be searched.
 */
export async function findUp(
  name: string | readonly string[],
  options: FindUpOptions = {},
): Promise<string | undefined> {
  const names: readonly string[] = Array.isArray(name) ? name : [name];
  for (const each of names) {
    if (typeof each !== "string" || each === "" || isAbsolute(each)) {
      refuse(ACTION, "name", "a name or a relative path", each, "string");
    }
  }
  const signal = signalOf(ACTION, options);
  const { cwd = ".", stopAt, type } = options;
  if (type !== undefined) checkChoice(ACTION, "type", type, ["file", "directory"]);
  const last = stopAt === undefined ? undefined : resolve(toPath(ACTION, "stopAt", stopAt));
  for (let folder = resolve(toPath(ACTION, "cwd", cwd));; folder = dirname(folder)) {
    for (const path of names.map((each) => join(folder, each))) {
      signal?.throwIfAborted();
      const stats = await stat(path).catch(ignoreNowhere);
      signal?.throwIfAborted();
      if (stats && (!type || (type === "file" ? stats.isFile() : stats.isDirectory()))) return path;
    }
    // On Windows, `relative` ignores letter case.
    const isLast = last !== undefined && relative(folder, last) === "";
    if (isLast || folder === dirname(folder)) return undefined;
  }
}
