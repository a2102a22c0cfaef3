/**
 * Find files by glob patterns.
 *
 * @module
 */

import { stat } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { checkBoolean, checkChoice, checkFunction, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { systemError } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toPrefix } from "./_tree/folder_queue.ts";
import { toPatterns } from "./_glob/patterns.ts";
import { GlobWalker } from "./_glob/walker.ts";
import type { GlobOptions } from "./glob_options.ts";

const ACTION = "glob";

/**
 * Finds the files that match any of some patterns. It reads no folder in which nothing can match.
 *
 * Patterns are those of Bash, with `/` between names on every system: `*`, `?`, `[a-z]`, `**` for
 * any number of folders, `{a,b}`, `{1..12}`, and groups such as `@(a|b)` and `!(a)`. A `\` escapes
 * the next character. Brackets also match their own text, so `app/[id]/*` finds a folder `[id]`.
 *
 * A pattern that starts with `!` is an exclusion. It wins over every inclusion, whatever their order.
 *
 * Requires `allow-read`, for the folders that the patterns start in.
 *
 * @example
 * ```ts
 * import { ensureFile, glob, tempDir } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * await using dir = await tempDir();
 * for (const name of ["mod.ts", "src/b.ts", "src/a.ts", "src/a_test.ts"]) {
 *   await ensureFile(`${dir.path}/${name}`);
 * }
 * const found = await glob(["src/**", "!src/*_test.ts"], { cwd: dir.path });
 * assert.deepEqual(found, ["src/a.ts", "src/b.ts"]);
 * ```
 *
 * @param patterns One pattern or several. Put a folder's path in `cwd`, where it needs no escapes.
 * @param options Where to look, and what to find.
 * @returns The paths from `cwd`, with `/`, each once, and sorted as `Array.prototype.sort` does.
 * @throws {LimitError} If the braces of one pattern give more than 10,000 alternatives.
 * @throws {Error} With the system's `code`, if `cwd` is missing or a folder cannot be read.
 * @throws {RangeError} If a pattern has `..` after a wildcard, or on Windows starts with `C:\`.
 */
export async function glob(
  patterns: string | readonly string[],
  options: GlobOptions = {},
): Promise<string[]> {
  const signal = signalOf(ACTION, options);
  const { cwd = ".", type, onError, followSymlinks = false, absolute = false } = options;
  checkBoolean(ACTION, "followSymlinks", followSymlinks);
  checkBoolean(ACTION, "absolute", absolute);
  const { maxDepth = Infinity } = options;
  if (maxDepth !== Infinity && !(Number.isInteger(maxDepth) && maxDepth > 0)) {
    refuse(ACTION, "maxDepth", "a positive integer or Infinity", maxDepth, "number");
  }
  if (type !== undefined) checkChoice(ACTION, "type", type, ["file", "directory", "any"]);
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);
  const root = resolve(toPath(ACTION, "cwd", cwd));
  const compiled = toPatterns(ACTION, patterns, options, root);
  signal?.throwIfAborted();

  const leavesRoot = compiled.include.some(({ segment: { literal } }) =>
    literal === "." || literal === ".." || literal?.endsWith(":")
  );
  const prefix = absolute && !leavesRoot ? withSlashes(toPrefix(root)) : "";
  const paths = await new GlobWalker(root, options).run(compiled, prefix);
  // Asked only when in doubt, since Deno may have permission for just a part of the folder.
  if (paths.length === 0 && root !== resolve() && !(await stat(root)).isDirectory()) {
    throw systemError("ENOTDIR", `Cannot ${ACTION}: '${root}' is not a folder`, root);
  }
  if (!absolute || !leavesRoot) return paths;
  return paths.map((path) => withSlashes(resolve(root, path))).sort();
}

function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}
