/**
 * Test a path against glob patterns.
 *
 * @module
 */

import { sep } from "node:path";
import { checkObject } from "../internal/check.ts";
import { toPath } from "../internal/system/to_path.ts";
import { compileOnce } from "./_glob/last_compiled.ts";
import { enter, type Patterns, selects, splitPath, toPatterns } from "./_glob/patterns.ts";
import type { MatchesGlobOptions } from "./glob_options.ts";

const ACTION = "match glob";

/**
 * Tells whether a path matches patterns, by the rules of {@linkcode glob}, without looking at the
 * disk. A path that ends in `/` is a folder's; any other is a file's.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { matchesGlob } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.equal(matchesGlob("src/app.tsx", "src/*.{ts,tsx}"), true);
 * assert.equal(matchesGlob("src/vendor/lib.ts", ["src/**", "!src/vendor"]), false);
 * ```
 *
 * @param path The path. On Windows it may have `\` between names.
 * @param patterns One pattern or several.
 * @param options What to leave out, and how to treat letter case and a first dot.
 * @returns Whether a pattern matches, and none leaves the path out.
 * @throws {LimitError} If the braces of one pattern give more than 10,000 alternatives.
 */
export function matchesGlob(
  path: string | URL,
  patterns: string | readonly string[],
  options: MatchesGlobOptions = {},
): boolean {
  const text = (typeof path === "string" ? path : toPath(ACTION, "path", path)).replaceAll(
    sep,
    "/",
  );
  checkObject(ACTION, "options", options);
  let remaining: Patterns | undefined = compile(patterns, options);
  const names = splitPath(text);
  const name = names.pop() ?? (text === "" ? undefined : ".");
  for (const folder of names) remaining &&= enter(remaining, folder);
  return !!remaining && name !== undefined && selects(remaining, name, text.endsWith("/"));
}

function compile(patterns: string | readonly string[], options: MatchesGlobOptions): Patterns {
  const { ignore = [], dot = false, caseSensitive = true } = options;
  const isPlain = typeof dot === "boolean" && typeof caseSensitive === "boolean" &&
    [patterns, ignore].flat().every((pattern) => typeof pattern === "string");
  if (!isPlain) return toPatterns(ACTION, patterns, options);
  const key = JSON.stringify([patterns, ignore, dot, caseSensitive]);
  return compileOnce(key, () => toPatterns(ACTION, patterns, options));
}
