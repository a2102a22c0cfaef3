/**
 * The options for glob patterns.
 *
 * @module
 */

import type { FsOptions } from "./types.ts";

/** Options for {@linkcode matchesGlob}. */
export interface MatchesGlobOptions {
  /**
   * Patterns of what to leave out, as if each followed a `!`. They match names that start with a
   * dot too, and a folder that they match is left out with all that it holds.
   */
  ignore?: string | readonly string[] | undefined;
  /**
   * Whether wildcards match the dot at the start of a name.
   *
   * @default {false}
   */
  dot?: boolean | undefined;
  /**
   * Whether letter case must match, on every system. Even so, {@linkcode glob} opens the names
   * before a pattern's first wildcard as a path, so a disk that ignores case finds `src` for `SRC`.
   *
   * @default {true}
   */
  caseSensitive?: boolean | undefined;
}

/** Options for {@linkcode glob}. */
export interface GlobOptions extends MatchesGlobOptions, FsOptions {
  /**
   * The folder that patterns and results start from.
   *
   * @default {"."}
   */
  cwd?: string | URL | undefined;
  /**
   * The most names in a path from `cwd`, not counting `..`. With 1, no subfolder is read.
   *
   * @default {Infinity}
   */
  maxDepth?: number | undefined;
  /**
   * What to find. By default files, and folders for a pattern that ends in `/`. A symbolic link
   * counts as what it leads to, and a dangling one only as `"any"`.
   */
  type?: "file" | "directory" | "any" | undefined;
  /**
   * Whether wildcards enter symbolic links to folders, by the rules of {@linkcode listDir}. A link
   * that a pattern names outright is always entered.
   *
   * @default {false}
   */
  followSymlinks?: boolean | undefined;
  /**
   * Whether to give absolute paths. They have `/` on Windows too.
   *
   * @default {false}
   */
  absolute?: boolean | undefined;
  /**
   * Receives the error of each subfolder or link that cannot be read, and the search goes on.
   * Without it, or if it throws, the search fails. A missing `cwd` is never passed to it.
   */
  onError?: ((error: Error & { code?: string }, path: string) => unknown) | undefined;
}
