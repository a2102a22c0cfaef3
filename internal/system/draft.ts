import type { Stats } from "node:fs";
import { type FileHandle, link, lstat, open, readlink } from "node:fs/promises";
import { dirname, isAbsolute } from "node:path";
import { beside, tempBeside } from "./beside.ts";
import { rename, unlink } from "./patient.ts";
import { codeOf, ignoreUnsupported, systemError, withPath } from "./system_error.ts";
import { ignore, ignoreMissing } from "./ignore.ts";

/** The most bytes between two looks at the signal. */
const LARGEST_WRITE = 4 * 1024 * 1024;

/** How a finished file takes its place. */
export interface Placement {
  action: string;
  overwrite: boolean;
  signal: AbortSignal | undefined;
}

/** What a new file takes over from another. */
export interface Attributes {
  mode?: number | undefined;
  owner?: Stats | undefined;
  times?: Stats | undefined;
}

/** Writes to an open file. Its system errors name the destination. */
export type Write = (bytes: Uint8Array) => Promise<void>;

/** Has `fill` write a temporary file, flushes it, and gives it the name `target`. */
export function writeDraft(
  target: string,
  options: Placement & Attributes,
  fill: (write: Write) => Promise<void>,
): Promise<void> {
  return withDraft(target, options, async (draft) => {
    const blame = (error: unknown): never => {
      throw withPath(error, target, draft);
    };
    // A private file must not be open to others while it is being written.
    const handle = await open(draft, "wx", options.mode === undefined ? 0o666 : 0o600).catch(blame);
    try {
      await fill(writerFor(handle, target, options.signal));
      await applyAttributes(handle, options).catch(blame);
      options.signal?.throwIfAborted();
      await handle.sync().catch(ignoreUnsupported).catch(blame);
    } catch (error) {
      await handle.close().catch(ignore);
      throw error;
    }
    await handle.close().catch(blame);
  });
}

/** Has `create` make something under a temporary name beside `target`, and then renames it. */
export async function withDraft(
  target: string,
  placement: Placement,
  create: (draft: string) => Promise<void>,
): Promise<void> {
  const { signal } = placement;
  signal?.throwIfAborted();
  const draft = tempBeside(target);
  try {
    await create(draft);
    signal?.throwIfAborted();
    await place(draft, target, placement)
      .catch((error) => Promise.reject(withPath(error, target, draft)));
  } catch (error) {
    await unlink(draft).catch(ignore);
    throw error;
  }
  await syncFolder(dirname(target));
}

/** Makes the function that writes all of some bytes to `handle`. */
export function writerFor(
  handle: FileHandle,
  path: string,
  signal?: AbortSignal,
  largest = LARGEST_WRITE,
): Write {
  return async (bytes) => {
    for (let at = 0; at < bytes.length;) {
      signal?.throwIfAborted();
      try {
        const length = Math.min(bytes.length - at, largest);
        at += (await handle.write(bytes, at, length)).bytesWritten;
      } catch (error) {
        throw withPath(error, path);
      }
    }
  };
}

/** Renames a file or a link. Without `overwrite`, it fails with `EEXIST` if the name is taken. */
export async function place(from: string, to: string, placement: Placement): Promise<void> {
  if (!placement.overwrite) return await renameIfFree(from, to, placement);
  try {
    await rename(from, to, placement.signal);
  } catch (error) {
    throw explainBusy(error, placement.action, to);
  }
}

/** Adds the likely cause to an `EBUSY` from replacing `path`. Any other error stays as it is. */
export function explainBusy(cause: unknown, action: string, path: string): unknown {
  if (codeOf(cause) !== "EBUSY") return cause;
  const message = `Cannot ${action}: '${path}' is busy (EBUSY), and cannot be replaced. ` +
    "If a container mounts it as a single file, mount the folder that holds it instead";
  const { errno, syscall } = cause as { errno?: number; syscall?: string };
  return Object.assign(systemError("EBUSY", message, path), { errno, syscall, cause });
}

async function renameIfFree(from: string, to: string, placement: Placement): Promise<void> {
  const { action, signal } = placement;
  // Linking looks and claims in one step. Some systems would link to a symbolic link's target.
  const linked = !(await lstat(from)).isSymbolicLink() &&
    await link(from, to).then(() => true, () => false);
  if (!linked) {
    // The name is taken, or there are no hard links here, or renaming will tell what is wrong.
    await requireFree(action, to);
    return await rename(from, to, signal);
  }
  try {
    await unlink(from, signal);
  } catch (error) {
    await unlink(to).catch(ignore);
    throw error;
  }
}

/** Fails with `EEXIST` if anything is at `path`. */
export async function requireFree(action: string, path: string): Promise<void> {
  if (await lstat(path).catch(ignoreMissing) === undefined) return;
  const message = `Cannot ${action}: '${path}' exists; set "overwrite" to replace it`;
  throw systemError("EEXIST", message, path);
}

/** Follows a chain of symbolic links to its end, which need not exist. */
export async function followLinks(path: string): Promise<string> {
  for (let hops = 0, at = path; hops < 40; hops++) {
    if (!(await lstat(at).catch(ignoreMissing))?.isSymbolicLink()) return at;
    const next = await readlink(at);
    at = isAbsolute(next) ? next : beside(at, next);
  }
  throw systemError("ELOOP", `Cannot follow '${path}': too many symbolic links`, path);
}

/** Gives a finished file or folder its attributes, and flushes it. */
export async function seal(path: string, attributes: Attributes): Promise<void> {
  const handle = await open(path, "r");
  try {
    await applyAttributes(handle, attributes);
    await handle.sync().catch(ignoreUnsupported);
  } finally {
    await handle.close();
  }
}

/** Sets the owner, the mode and the times of an open file, as far as the system allows. */
export async function applyAttributes(handle: FileHandle, attributes: Attributes): Promise<void> {
  const { mode, owner, times } = attributes;
  // Under another owner, a set-user-ID bit would hand out that owner's rights.
  const mask = owner === undefined || await giveTo(handle, owner) ? 0o7777 : 0o777;
  if (mode !== undefined) await handle.chmod(mode & mask).catch(ignoreUnsupported);
  if (times === undefined) return;
  await handle.utimes(toFileTime(times.atimeMs), toFileTime(times.mtimeMs))
    .catch(ignoreUnsupported);
}

/** Tells whether it worked. Only root may give a file away, but any member may set its group. */
async function giveTo(handle: FileHandle, { uid, gid }: Stats): Promise<boolean> {
  try {
    await handle.chown(uid, gid);
    return true;
  } catch {
    await handle.chown((await handle.stat()).uid, gid).catch(ignore);
    return false;
  }
}

/**
 * Gives milliseconds the form that `utimes` takes. Half a microsecond is added because runtimes
 * round down, and a date is used before 1970 because Node takes negative seconds to mean now.
 */
export function toFileTime(ms: number): number | Date {
  return ms < 0 ? new Date(ms) : (ms + 0.0005) / 1000;
}

/** Makes a rename outlast a power cut, where the system lets a folder be flushed. */
export async function syncFolder(path: string): Promise<void> {
  const handle = await open(path, "r").catch(ignore);
  await handle?.sync().catch(ignore);
  await handle?.close().catch(ignore);
}
