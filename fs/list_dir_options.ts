/**
 * The options for listing and walking folders.
 *
 * @module
 */

import type { FsOptions } from "./types.ts";

/** Options for {@linkcode listDir} and {@linkcode walk}. */
export interface ListDirOptions extends FsOptions {
  /**
   * Whether to enter subfolders.
   *
   * @default {false for listDir, true for walk}
   */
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
  onError?: ((error: Error & { code?: string }, path: string) => unknown) | undefined;
}
