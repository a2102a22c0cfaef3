import { lstat, readlink, stat, symlink } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { gated } from "../internal/system/gate.ts";
import { rename, unlink } from "../internal/system/patient.ts";
import { codeOf, systemError } from "../internal/system/system_error.ts";
import { toPath } from "../internal/system/to_path.ts";
import { type Placement, renameIfFree, requireFree, withDraft } from "./_draft.ts";
import { ignore, ignoreMissing } from "./_errors.ts";
import { isSameFile } from "./_stat.ts";
import { copyWhole, requireFile, toPlacement } from "./_transfer.ts";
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
 */
export async function moveFile(
  from: string | URL,
  to: string | URL,
  options: MoveFileOptions = {},
): Promise<void> {
  const source = toPath(ACTION, "from", from);
  const target = toPath(ACTION, "to", to);
  const placement = toPlacement(ACTION, options);
  await gated(placement.signal, () => move(source, target, placement));
}

async function move(from: string, to: string, placement: Placement): Promise<void> {
  const stats = await lstat(from, { bigint: true });
  const old = await lstat(to, { bigint: true }).catch(ignoreMissing);
  if (stats.isDirectory()) requireFile(ACTION, from, stats);
  placement.signal?.throwIfAborted();
  if (isSameFile(stats, old)) {
    // Renaming one hard link onto another succeeds, and leaves both.
    const isSecondLink = stats.nlink > 1n && await spell(from) !== await spell(to);
    return await (isSecondLink ? unlink(from) : rename(from, to));
  }
  if (old) {
    requireFile(ACTION, to, old);
    if (!placement.overwrite) await requireFree(ACTION, to);
    if (isSameFile(old, await stat(from, { bigint: true }).catch(ignore))) {
      throw systemError("EINVAL", `Cannot ${ACTION}: '${from}' is a link to '${to}'`, from);
    }
  }
  try {
    await (placement.overwrite ? rename(from, to) : renameIfFree(ACTION, from, to));
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    await moveAcross(from, to, placement);
  }
}

/** Spells a path in such a way that two paths to one entry of a folder are surely equal. */
async function spell(path: string): Promise<string> {
  const { dev, ino } = await stat(dirname(path), { bigint: true });
  return `${dev}:${ino}:${basename(path).normalize().toUpperCase().toLowerCase()}`;
}

async function moveAcross(from: string, to: string, placement: Placement): Promise<void> {
  const stats = await lstat(from);
  requireFile(ACTION, from, stats);
  if (stats.isSymbolicLink()) {
    await withDraft(to, placement, async (draft) => await symlink(await readlink(from), draft));
  } else {
    await copyWhole(from, to, { ...placement, mode: stats.mode, owner: stats, times: stats });
  }
  await unlink(from);
}
