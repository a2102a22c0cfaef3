import { Buffer } from "node:buffer";
import { chmod, lstat, readdir } from "node:fs/promises";
import { sep } from "node:path";
import { gated } from "../../internal/system/gate.ts";
import { ignore, ignoreMissing } from "../../internal/system/ignore.ts";
import { rm, rmdir, unlink } from "../../internal/system/patient.ts";
import { codeOf } from "../../internal/system/system_error.ts";
import { each } from "./each.ts";

/** The runtime's own `rm` cannot be stopped, and on Node goes on working after it has failed. */
export async function removeTree(
  folder: string,
  signal: AbortSignal | undefined,
  unlocks = false,
): Promise<void> {
  if (unlocks) await chmod(folder, 0o700).catch(ignore);
  await removeContent(folder, signal, unlocks);
  await rmdir(folder, signal).catch(async (error) => {
    // What remains came meanwhile, or has a name that this runtime cannot spell.
    if (codeOf(error) === "ENOTEMPTY") await rm(folder, { recursive: true, force: true }, signal);
    else ignoreMissing(error);
  });
}

/** Removes what a folder holds. With `unlocks`, read-only subfolders do not stop it. */
export async function removeContent(
  folder: string,
  signal: AbortSignal | undefined,
  unlocks = false,
): Promise<void> {
  const entries = await gated(signal, () => readdir(folder, { withFileTypes: true }))
    .catch(ignoreMissing) ?? [];
  const files: string[] = [];
  for (const entry of entries) {
    if (entry.isDirectory()) await removeTree(folder + sep + entry.name, signal, unlocks);
    else files.push(entry.name);
  }
  await each(files, signal, (name) => unlink(folder + sep + name, signal).catch(ignoreMissing));
  if (entries.some(({ name }) => name.includes("\ufffd"))) await removeUnnamed(folder, signal);
}

/** A name that is not UTF-8 can be spelled only in bytes. */
async function removeUnnamed(folder: string, signal: AbortSignal | undefined): Promise<void> {
  for (const name of await readdir(folder, "buffer").catch(ignoreMissing) ?? []) {
    const path = Buffer.concat([Buffer.from(folder + sep), name]);
    await rm(path, { recursive: true, force: true }, signal);
  }
}

/** Removes whatever is at a path that is this package's own to remove, read-only folders too. */
export async function discard(path: string): Promise<void> {
  const stats = await lstat(path).catch(ignoreMissing);
  if (stats?.isDirectory()) await removeTree(path, undefined, true);
  else if (stats) await unlink(path).catch(ignoreMissing);
}
