import { stat } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { checkBoolean, checkChoice, checkFunction } from "../internal/check.ts";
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
 * Patterns have `/` between names on every system, and mind letter case. They take `*`, `?`,
 * `[a-z]`, `**` for any number of folders, `{a,b}`, `{1..12}`, Bash's `@(a|b)` and its kin within a
 * name, and `\` before a character that stands for itself. A pattern that starts with `!` leaves
 * out what it matches, wherever it stands in the list.
 *
 * Requires `allow-read`.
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
 */
export async function glob(
  patterns: string | readonly string[],
  options: GlobOptions = {},
): Promise<string[]> {
  const signal = signalOf(ACTION, options);
  const { cwd = ".", type, onError, followSymlinks = false, absolute = false } = options;
  checkBoolean(ACTION, "followSymlinks", followSymlinks);
  checkBoolean(ACTION, "absolute", absolute);
  if (type !== undefined) checkChoice(ACTION, "type", type, ["file", "directory", "any"]);
  if (onError !== undefined) checkFunction(ACTION, "onError", onError);
  const root = resolve(toPath(ACTION, "cwd", cwd));
  const compiled = toPatterns(ACTION, patterns, options, root);
  signal?.throwIfAborted();
  if (!(await stat(root)).isDirectory()) {
    throw systemError("ENOTDIR", `Cannot ${ACTION}: '${root}' is not a folder`, root);
  }

  const walker = new GlobWalker(root, options);
  if (!absolute) return await walker.run(compiled, "");
  const withSlashes = (path: string): string => path.replaceAll(sep, "/");
  const leavesRoot = compiled.include.some(({ segment: { literal } }) =>
    literal === ".." || literal?.endsWith(":")
  );
  if (!leavesRoot) return await walker.run(compiled, withSlashes(toPrefix(root)));
  return (await walker.run(compiled, "")).map((path) => withSlashes(resolve(root, path))).sort();
}
