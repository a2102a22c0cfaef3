/**
 * Make a temporary folder that is removed when it is closed.
 *
 * @module
 */

import { mkdtemp, realpath } from "node:fs/promises";
import { tmpdir } from "node:os";
import { refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { toPath } from "../internal/system/to_path.ts";
import { toPrefix } from "./_tree/folder_queue.ts";
import { discard } from "./_tree/remove.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "make temporary folder";

/** Options for {@linkcode tempDir}. */
export interface TempDirOptions extends FsOptions {
  /**
   * What the folder's name starts with.
   *
   * @default {"tmp-"}
   */
  prefix?: string | undefined;
  /**
   * The folder to make it in, which must exist.
   *
   * @default {os.tmpdir()}
   */
  dir?: string | URL | undefined;
}

/** A folder that is removed when it is closed, or when its `await using` block ends. */
export interface TempDir extends AsyncDisposable {
  /** The absolute path, with no symbolic link in it. */
  readonly path: string;
  /** Removes the folder with all that it holds, read-only folders too. It may be called again. */
  close(): Promise<void>;
}

/**
 * Makes a new, empty folder that only this user may enter. If it is never closed, it stays.
 *
 * Requires `allow-read` and `allow-write`, and without `dir` also `allow-env`.
 *
 * @example
 * ```ts
 * import { exists, tempDir, writeJson } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * let path;
 * {
 *   await using dir = await tempDir({ prefix: "export-" });
 *   path = dir.path;
 *   await writeJson(`${path}/rows.json`, [1, 2]);
 * }
 * assert.equal(await exists(path), false);
 * ```
 *
 * @param options Its name and place, and a signal.
 * @returns The folder.
 * @throws {Error} With the system's `code`, if `dir` is missing or cannot be written.
 */
export async function tempDir(options: TempDirOptions = {}): Promise<TempDir> {
  const signal = signalOf(ACTION, options);
  const { prefix = "tmp-", dir = tmpdir() } = options;
  if (typeof prefix !== "string" || /[/\\\0]/.test(prefix)) {
    refuse(ACTION, "prefix", "the start of a name, without a folder", prefix, "string");
  }
  const parent = toPath(ACTION, "dir", dir);
  signal?.throwIfAborted();
  const path = await mkdtemp(toPrefix(await realpath(parent)) + prefix);
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    closing ??= discard(path).catch((error) => {
      closing = undefined;
      throw error;
    });
  if (signal?.aborted) await close();
  signal?.throwIfAborted();
  return { path, close, [Symbol.asyncDispose]: close };
}
