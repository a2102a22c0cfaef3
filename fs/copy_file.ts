/**
 * Copy one file atomically.
 *
 * @module
 */

import { stat } from "node:fs/promises";
import { gated } from "../internal/system/gate.ts";
import { toPath } from "../internal/system/to_path.ts";
import { followLinks, requireFree } from "../internal/system/draft.ts";
import { ignoreMissing } from "../internal/system/ignore.ts";
import { isSameFile } from "./_stat.ts";
import { copyWhole, requireFile, toPlacement } from "./_transfer/file.ts";
import type { FsOptions } from "./types.ts";

const ACTION = "copy file";

/** Options for {@linkcode copyFile}. */
export interface CopyFileOptions extends FsOptions {
  /**
   * Whether to replace a file that exists. Otherwise the call rejects with the code `EEXIST`.
   *
   * @default {false}
   */
  overwrite?: boolean | undefined;
}

/**
 * Copies a file with its permissions and times. The copy appears whole or not at all, as with
 * {@linkcode writeFileAtomic}. Symbolic links are followed. Copying a file onto itself, under any
 * name, does nothing.
 *
 * Requires `allow-read` and `allow-write`.
 *
 * @example
 * ```ts
 * import { copyFile, readText } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 * import { mkdtemp, rm, writeFile } from "node:fs/promises";
 * import { tmpdir } from "node:os";
 *
 * const dir = await mkdtemp(`${tmpdir()}/example-`);
 * await writeFile(`${dir}/data.txt`, "precious");
 * await copyFile(`${dir}/data.txt`, `${dir}/data.bak`);
 * assert.equal(await readText(`${dir}/data.bak`), "precious");
 * await assert.rejects(copyFile(`${dir}/data.txt`, `${dir}/data.bak`), { code: "EEXIST" });
 * await rm(dir, { recursive: true });
 * ```
 *
 * @param from The file.
 * @param to The path of the copy, in a folder that must exist.
 * @param options Whether to overwrite, and a signal.
 * @throws {Error} With the code `EEXIST` if `to` exists and `overwrite` is not set, `EISDIR` for a
 * folder, or else the system's code.
 */
export async function copyFile(
  from: string | URL,
  to: string | URL,
  options: CopyFileOptions = {},
): Promise<void> {
  const source = toPath(ACTION, "from", from);
  const target = toPath(ACTION, "to", to);
  const placement = toPlacement(ACTION, options);
  await gated(placement.signal, async () => {
    const stats = await stat(source);
    requireFile(ACTION, source, stats);
    const old = await stat(target, { bigint: true }).catch(ignoreMissing);
    if (old && isSameFile(old, await stat(source, { bigint: true }))) return;
    requireFile(ACTION, target, old);
    if (!placement.overwrite) await requireFree(ACTION, target);
    // The copy has a new owner, whose rights a set-user-ID bit would hand out.
    const attributes = { mode: stats.mode & 0o777, times: stats };
    await copyWhole(source, await followLinks(target), { ...placement, ...attributes });
  });
}
