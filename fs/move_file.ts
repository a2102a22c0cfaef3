/**
 * Move one file, also to another device.
 *
 * @module
 */

import { gated } from "../internal/system/gate.ts";
import { toPath } from "../internal/system/to_path.ts";
import { moveEntry } from "./_transfer/move_entry.ts";
import { toPlacement } from "./_transfer/file.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "move file";

/** Options for {@linkcode moveFile}. */
export interface MoveFileOptions extends FsOptions {
  /**
   * Whether to replace a file that exists. Otherwise the call rejects with the code `EEXIST`.
   *
   * @default {false}
   */
  overwrite?: boolean | undefined;
}

/**
 * Moves or renames a file, also to another device, and keeps its mode and times. The source goes
 * only once the destination is whole and flushed, so a failure or a kill leaves the file in one
 * place or both. A symbolic link is moved or replaced itself. Moving a file onto itself does
 * nothing.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { isFile, moveFile } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/upload.part`, "done");
 * await moveFile(`${dir}/upload.part`, `${dir}/upload.txt`);
 * assert.equal(await isFile(`${dir}/upload.txt`), true);
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param from The file.
 * @param to Its new path, in a folder that must exist.
 * @param options Whether to overwrite, and a signal.
 * @throws {Error} With the code `EEXIST` if `to` exists and `overwrite` is not set, `EISDIR` for a
 * folder, or else the system's code.
 */
export async function moveFile(
  from: string | URL,
  to: string | URL,
  options: MoveFileOptions = {},
): Promise<void> {
  const source = toPath(ACTION, "from", from);
  const target = toPath(ACTION, "to", to);
  const placement = toPlacement(ACTION, options);
  await gated(placement.signal, () => moveEntry(source, target, placement));
}
