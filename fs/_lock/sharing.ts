// Lets processes of different users share a lock, if all may write to the folder that holds it.

import { constants, existsSync, renameSync } from "node:fs";
import { lstat, mkdir, open, stat } from "node:fs/promises";
import { dirname, sep } from "node:path";
import { beside } from "../../internal/system/beside.ts";
import { applyAttributes } from "../../internal/system/draft.ts";
import { gated } from "../../internal/system/gate.ts";
import { ignore, ignoreMissing } from "../../internal/system/ignore.ts";
import { patiently, rmdir } from "../../internal/system/patient.ts";
import { codeOf } from "../../internal/system/system_error.ts";

/** The longest that a process may take from making a lock's folder to sharing it. */
const SHARING_TIME = 2000;

/** Makes a lock's folder, open to all who may write to its parent. Gives `false` if it exists. */
export async function makeShared(folder: string): Promise<boolean> {
  try {
    await patiently(() => mkdir(folder));
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
  // The lock also works unshared, as on a disk without owners.
  if (sep === "/") await share(folder).catch(ignore);
  return true;
}

async function share(folder: string): Promise<void> {
  const [parent, own] = await Promise.all([stat(dirname(folder)), lstat(folder)]);
  if ((parent.mode & 0o022) === 0 && parent.uid === own.uid) return;
  await gated(undefined, async () => {
    // Another user could have put a link in its place.
    const handle = await open(folder, constants.O_DIRECTORY | constants.O_NOFOLLOW);
    // Without the sticky bit, which would protect a dead process's claim.
    await applyAttributes(handle, { owner: parent, mode: (parent.mode & 0o777) | 0o700 })
      .finally(() => handle.close());
  });
}

/**
 * Deals with an error from a lock's folder. If another user has not shared the folder, this gives
 * `true` once it is gone, and `false` while sharing may be under way. It throws in any other case.
 */
export async function recoverFromDenial(folder: string, error: unknown): Promise<boolean> {
  if (codeOf(error) !== "EACCES") throw error;
  const stats = await lstat(folder).catch(ignoreMissing);
  if (stats === undefined || await rmdir(folder).then(() => true, () => false)) return true;
  if (Math.abs(Date.now() - stats.ctimeMs) < SHARING_TIME) return false;
  throw error;
}

/**
 * Renames an unshared folder in which another user's dead claim cannot be removed, and tells whether
 * the claim is out of the way. The new name comes from the claim and is never empty, so a second
 * process with the same idea fails to rename the next holder's folder.
 */
export function setAside(folder: string, claim: string): boolean {
  const isGone = (): boolean => !existsSync(folder + sep + claim);
  try {
    // Both calls are synchronous, to leave the folder's owner no time to make a new claim.
    if (!isGone()) renameSync(folder, beside(folder, `.${claim.slice(-36)}.tmp`));
    return true;
  } catch {
    return isGone();
  }
}
