/**
 * Create a file under a name that is not taken.
 *
 * @module
 */

import { lstat, open } from "node:fs/promises";
import { basename, join } from "node:path";
import { checkString, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { codeOf } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { checkMode } from "./_check.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import { fitName, splitName } from "./_name.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "create unique file";

/** Options for {@linkcode createUniqueFile}. */
export interface CreateUniqueFileOptions extends FsOptions {
  /**
   * The permissions of the file, less the umask.
   *
   * @default {0o666}
   */
  mode?: number | undefined;
}

/**
 * Creates an empty file under a name that was free: `name` itself, or else `name` with a number
 * before its extension (`site-1.tar.gz`). No two calls get the same file, even in different
 * processes.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { createUniqueFile } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 * import { join } from "node:path";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * assert.equal(await createUniqueFile(dir, "photo.jpg"), join(dir, "photo.jpg"));
 * assert.equal(await createUniqueFile(dir, "photo.jpg"), join(dir, "photo-1.jpg"));
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param dir A folder that exists.
 * @param name A name without a folder. Pass users' text through {@linkcode sanitizeFilename}.
 * @param options The mode, and a signal.
 * @returns The path of the new file.
 * @throws {Error} With the system's `code`, if the folder is missing or cannot be written.
 */
export async function createUniqueFile(
  dir: string | URL,
  name: string,
  options: CreateUniqueFileOptions = {},
): Promise<string> {
  const folder = toPath(ACTION, "dir", dir);
  checkString(ACTION, "name", name);
  if (name === "" || name === "." || name === ".." || basename(name) !== name) {
    refuse(ACTION, "name", "a file name without a folder", name, "string");
  }
  const signal = signalOf(ACTION, options);
  checkMode(ACTION, options.mode);
  const [stem, extension] = splitName(ACTION, name);
  const pathOf = (number: number): string =>
    join(folder, number === 0 ? name : fitName(stem, `-${number}${extension}`));
  const isTaken = async (number: number): Promise<boolean> => {
    signal?.throwIfAborted();
    return await lstat(pathOf(number)).catch(ignoreMissing) !== undefined;
  };
  return await gated(signal, async () => {
    for (let number = 0;; number = await freeAfter(number, isTaken)) {
      signal?.throwIfAborted();
      try {
        await (await open(pathOf(number), "wx", options.mode ?? 0o666)).close();
        return pathOf(number);
      } catch (error) {
        if (codeOf(error) !== "EEXIST") throw error;
      }
    }
  });
}

/** Doubles its step and then halves it, so that the 10,000th file of a name takes 28 looks. */
async function freeAfter(
  taken: number,
  isTaken: (number: number) => Promise<boolean>,
): Promise<number> {
  let step = 1;
  for (; await isTaken(taken + step); step *= 2) taken += step;
  for (step /= 2; step >= 1; step /= 2) if (await isTaken(taken + step)) taken += step;
  return taken + 1;
}
