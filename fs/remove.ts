import { lstat, readdir } from "node:fs/promises";
import { basename, sep } from "node:path";
import { mapConcurrent } from "../async/map_concurrent.ts";
import { checkBoolean, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { gated } from "../internal/system/gate.ts";
import { rm, rmdir, unlink } from "../internal/system/patient.ts";
import { codeOf } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { ignoreMissing } from "./_errors.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "remove";

/** Options for {@linkcode remove}. */
export interface RemoveOptions extends FsOptions {
  /**
   * Whether to remove what a folder holds. With `false`, a folder must be empty.
   *
   * @default {true}
   */
  recursive?: boolean | undefined;
}

/**
 * Removes a file, a symbolic link, or a folder with all that it holds. It does nothing if there is
 * none, and never follows a link at or below `path`. It refuses the root, and a path that ends in
 * `.` or `..`. After a failure or an abort, what was removed stays removed.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { ensureDir, isDirectory, remove } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await ensureDir(`${dir}/build/assets`);
 * await remove(`${dir}/build`);
 * assert.equal(await isDirectory(`${dir}/build`), false);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param path What to remove.
 * @param options Whether to empty a folder, and a signal.
 */
export async function remove(path: string | URL, options: RemoveOptions = {}): Promise<void> {
  const given = toPath(ACTION, "path", path);
  const signal = signalOf(ACTION, options);
  const { recursive = true } = options;
  checkBoolean(ACTION, "recursive", recursive);
  const name = basename(given);
  if (name === "" || name === "." || name === "..") {
    refuse(ACTION, "path", "a path that ends in a name", given, "string");
  }
  // With a final slash, the system would follow a link.
  const target = given.slice(0, given.lastIndexOf(name) + name.length);
  signal?.throwIfAborted();
  const stats = await lstat(target).catch(ignoreMissing);
  signal?.throwIfAborted();
  if (stats === undefined) return;
  if (!stats.isDirectory()) await unlink(target, signal).catch(ignoreMissing);
  else if (recursive) await removeTree(target, signal);
  else await rmdir(target, signal).catch(ignoreMissing);
}

/** The runtime's own `rm` cannot be stopped, and on Node goes on working after it has failed. */
async function removeTree(folder: string, signal: AbortSignal | undefined): Promise<void> {
  const entries = await gated(signal, () => readdir(folder, { withFileTypes: true }))
    .catch(ignoreMissing) ?? [];
  const files: string[] = [];
  for (const entry of entries) {
    if (entry.isDirectory()) await removeTree(folder + sep + entry.name, signal);
    else files.push(folder + sep + entry.name);
  }
  await mapConcurrent(files, (file) => {
    signal?.throwIfAborted();
    return unlink(file, signal).catch(ignoreMissing);
  }, { concurrency: 16 });
  signal?.throwIfAborted();
  await rmdir(folder, signal).catch(async (error) => {
    // What remains has a name that is not UTF-8, or came meanwhile.
    if (codeOf(error) === "ENOTEMPTY") await rm(folder, { recursive: true, force: true });
    else ignoreMissing(error);
  });
}
