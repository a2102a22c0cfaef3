import fs from "node:fs";
import { dirname } from "node:path";
import { tempBeside } from "./beside.ts";
import { explainBusy, type Placement, requireFree } from "./draft.ts";
import { ignore } from "./ignore.ts";
import { Pacer } from "./pacer.ts";
import { patiently } from "./patient.ts";
import { systemError, withPath } from "./system_error.ts";

/** A finished file, link or folder under a temporary name, and the name that it is to get. */
export interface Renaming {
  readonly draft: string;
  readonly to: string;
  /** Whether the draft is a regular file, if the caller knows. That saves a system call. */
  readonly isFile?: boolean | undefined;
}

/** What the renames so far have left to do, either way. */
interface Journal {
  /** The steps that take the renames back, oldest first. */
  undo: (() => void)[];
  /** The temporary names of the replaced files. */
  backups: string[];
}

/**
 * Gives every draft its real name, or none of them. Only files and links replace or are replaced.
 * After a failure the old files are back, and the caller removes the drafts that still exist.
 * It takes no signal, since finishing is as quick as undoing.
 *
 * A kill leaves each file whole, old or new, and some `.<uuid>.tmp` names. Where hard links cannot
 * be made, it can leave one old file under such a name only.
 */
export async function renameAll(
  renamings: readonly Renaming[],
  { action, overwrite }: Pick<Placement, "action" | "overwrite">,
): Promise<void> {
  const placement = { action, overwrite, signal: undefined };
  const journal: Journal = { undo: [], backups: [] };
  const pacer = new Pacer();
  for (const renaming of renamings) {
    await pacer.step();
    try {
      await renameOne(renaming, placement, journal, renaming === renamings.at(-1));
    } catch (error) {
      await tryEach(journal.undo.toReversed());
      throw withPath(explainBusy(error, action, renaming.to), renaming.to, renaming.draft);
    }
  }
  await tryEach(journal.backups.map((backup) => () => fs.unlinkSync(backup)));
}

async function renameOne(
  { draft, to, isFile }: Renaming,
  placement: Placement,
  journal: Journal,
  isLast: boolean,
): Promise<void> {
  // Unlike a rename, a link fails if the name is taken, even by another process at this moment.
  if (!placement.overwrite && (isFile ?? fs.lstatSync(draft).isFile()) && links(draft, to)) {
    journal.undo.push(() => fs.unlinkSync(to));
    return await change(() => fs.unlinkSync(draft));
  }
  const stats = fs.lstatSync(draft);
  const old = fs.lstatSync(to, { throwIfNoEntry: false });
  if (old && (!placement.overwrite || stats.isDirectory())) await requireFree(placement.action, to);
  if (old?.isDirectory()) {
    throw systemError("EISDIR", `Cannot ${placement.action}: '${to}' is a folder`, to);
  }
  // Nothing can fail after the last rename, so its old file needs no backup.
  if (old && !isLast) await backUp(to, mayLink(to, old, stats.uid), journal);
  await change(() => fs.renameSync(draft, to));
  if (!old) journal.undo.push(() => fs.renameSync(to, draft));
}

/** Keeps a file under a second name. A hard link is best, as the real name is then never empty. */
async function backUp(path: string, triesLink: boolean, journal: Journal): Promise<void> {
  const backup = tempBeside(path);
  if (!triesLink || !links(path, backup)) await change(() => fs.renameSync(path, backup));
  journal.backups.push(backup);
  journal.undo.push(() => {
    // If the file was not replaced, both names are of one file. Renaming would then do nothing.
    if (idOf(backup) === idOf(path)) fs.unlinkSync(backup);
    else fs.renameSync(backup, path);
  });
}

/**
 * Some systems would link to a symbolic link's target. And in a sticky folder such as /tmp, a link
 * to another user's file could not be removed again.
 */
function mayLink(path: string, old: fs.Stats, user: number): boolean {
  return old.isFile() && (old.uid === user || (fs.statSync(dirname(path)).mode & 0o1000) === 0);
}

function links(path: string, name: string): boolean {
  try {
    fs.linkSync(path, name);
    return true;
  } catch {
    return false;
  }
}

/** A file's number, or else its path: some network file systems number every file 0. */
function idOf(path: string): bigint | string {
  return fs.lstatSync(path, { bigint: true, throwIfNoEntry: false })?.ino || path;
}

/** Each try is synchronous, which is quicker for many files, but the pauses between are not. */
function change(attempt: () => void): Promise<void> {
  return patiently(() => Promise.resolve(attempt()));
}

/** Runs clean-up steps, whose failures must not hide the outcome. */
async function tryEach(steps: readonly (() => void)[]): Promise<void> {
  const pacer = new Pacer();
  for (const step of steps) {
    await pacer.step();
    await change(step).catch(ignore);
  }
}
