import { lstat, readlink, stat, symlink } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { rename, unlink } from "../../internal/system/patient.ts";
import { codeOf, systemError } from "../../internal/system/system_error.ts";
import { place, type Placement, requireFree, withDraft } from "../../internal/system/draft.ts";
import { ignore, ignoreMissing } from "../../internal/system/ignore.ts";
import { foldName } from "../_name.ts";
import { isSameFile } from "../_stat.ts";
import { copyWhole, requireFile } from "./file.ts";

/** Moves a file or a link, also to another device. */
export async function moveEntry(from: string, to: string, placement: Placement): Promise<void> {
  const { action, signal } = placement;
  const stats = await lstat(from, { bigint: true });
  const old = await lstat(to, { bigint: true }).catch(ignoreMissing);
  if (stats.isDirectory()) requireFile(action, from, stats);
  signal?.throwIfAborted();
  if (isSameFile(stats, old)) {
    // Renaming one hard link onto another succeeds, and leaves both.
    const isSecondLink = stats.nlink > 1n && await spell(from) !== await spell(to);
    return await (isSecondLink ? unlink(from, signal) : rename(from, to, signal));
  }
  if (old) {
    requireFile(action, to, old);
    if (!placement.overwrite) await requireFree(action, to);
    if (isSameFile(old, await stat(from, { bigint: true }).catch(ignore))) {
      throw systemError("EINVAL", `Cannot ${action}: '${from}' is a link to '${to}'`, from);
    }
  }
  try {
    await place(from, to, placement);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    await moveAcross(from, to, placement);
  }
}

/** Spells a path in such a way that two paths to one entry of a folder are surely equal. */
async function spell(path: string): Promise<string> {
  const { dev, ino } = await stat(dirname(path), { bigint: true });
  return `${dev}:${ino}:${foldName(basename(path))}`;
}

async function moveAcross(from: string, to: string, placement: Placement): Promise<void> {
  const stats = await lstat(from);
  requireFile(placement.action, from, stats);
  if (stats.isSymbolicLink()) {
    await withDraft(to, placement, async (draft) => await symlink(await readlink(from), draft));
  } else {
    await copyWhole(from, to, { ...placement, mode: stats.mode, owner: stats, times: stats });
  }
  await unlink(from);
}
