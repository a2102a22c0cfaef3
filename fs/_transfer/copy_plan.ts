import type { Stats } from "node:fs";
import { lstat, readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, sep } from "node:path";
import { callAbortably } from "../../internal/abortable.ts";
import { tempBeside } from "../../internal/system/beside.ts";
import { type Placement, requireFree } from "../../internal/system/draft.ts";
import { gated } from "../../internal/system/gate.ts";
import { ignore, ignoreMissing } from "../../internal/system/ignore.ts";
import { systemError } from "../../internal/system/system_error.ts";
import { each } from "../_tree/each.ts";
import { toPrefix } from "../_tree/folder_queue.ts";
import { isSameFile } from "../_stat.ts";
import { requireFile } from "./file.ts";

/** A file, link or folder to make. */
export interface CopyStep {
  from: string;
  to: string;
  /** Where it is made: under a temporary name, or in a folder that has one. */
  draft: string;
  stats: Stats;
}

/** All that a copy will make. */
export interface CopyPlan {
  /** The new folders by depth, so that each comes after its parent. */
  levels: CopyStep[][];
  /** The files and links. */
  files: CopyStep[];
  /** Those of both that have a temporary name of their own, and are renamed at the end. */
  roots: CopyStep[];
}

/** What decides a plan. */
export interface CopyRules extends Placement {
  filter?: ((from: string, to: string) => unknown) | undefined;
}

/** Without a `draft`, something may be at `to` already. */
type Pair = Pick<CopyStep, "from" | "to"> & { draft?: string | undefined };

/** Reads the source and the destination, and fails for any conflict before a byte is written. */
export async function planCopy(top: Pair, rules: CopyRules): Promise<CopyPlan> {
  const { action, signal, filter } = rules;
  const plan: CopyPlan = { levels: [], files: [], roots: [] };
  for (let pairs = [top]; pairs.length > 0;) {
    const made: CopyStep[] = [];
    const entered: Pair[] = [];
    await each(pairs, signal, async ({ from, to, draft }) => {
      if (filter && !await callAbortably(() => filter(from, to), signal)) return;
      const stats = await lstat(from);
      if (!stats.isDirectory()) requireFile(action, from, stats);
      if (draft === undefined && await merges(from, to, stats, to === top.to, rules)) {
        return entered.push({ from, to });
      }
      const step = { from, to, draft: draft ?? tempBeside(to), stats };
      if (draft === undefined) plan.roots.push(step);
      if (!stats.isDirectory()) return plan.files.push(step);
      made.push(step);
      entered.push(step);
    });
    plan.levels.push(made);
    pairs = await childrenOf(entered, signal);
  }
  return plan;
}

async function childrenOf(folders: Pair[], signal: AbortSignal | undefined): Promise<Pair[]> {
  const children: Pair[] = [];
  await each(folders, signal, async (folder) => {
    const [from, to] = [toPrefix(folder.from), toPrefix(folder.to)];
    const draft = folder.draft && folder.draft + sep;
    for (const name of await gated(signal, () => readdir(folder.from))) {
      children.push({ from: from + name, to: to + name, draft: draft && draft + name });
    }
  });
  return children;
}

/** Whether `to` is a folder to add to. Fails if what is there may not be replaced. */
async function merges(
  from: string,
  to: string,
  stats: Stats,
  isTop: boolean,
  { action, overwrite }: Placement,
): Promise<boolean> {
  const old = await lstat(to, { bigint: true }).catch(ignoreMissing);
  if (old === undefined) return false;
  if (stats.isDirectory()) {
    // A link that the caller did not name could lead the copy anywhere.
    if ((isTop ? await stat(to).catch(ignore) : old)?.isDirectory()) return true;
    throw notFolder(action, to);
  }
  requireFile(action, to, old);
  if (!overwrite) await requireFree(action, to);
  const isItself = isSameFile(old, await stat(from, { bigint: true }).catch(ignore));
  if (isItself && (isTop || stats.isSymbolicLink())) {
    throw systemError("EINVAL", `Cannot ${action}: '${from}' and '${to}' are one file`, from);
  }
  return false;
}

/** The error for a file or a link where a folder should go. */
export function notFolder(action: string, path: string): Error {
  return systemError("ENOTDIR", `Cannot ${action}: '${path}' is not a folder`, path);
}

/** Refuses `backup/` as the new path of a file: the caller meant a place in that folder. */
export function requireFilePath(action: string, to: string): void {
  const name = basename(to);
  if (to.endsWith(name) && name !== ".") return;
  const cause = `'${to}' is a folder's path; give the new path of the file, with its name`;
  throw systemError("EISDIR", `Cannot ${action}: ${cause}`, to);
}

/** Fails with `EINVAL` if `inner`, which need not exist, is `folder` or in it, under any name. */
export async function requireOutside(action: string, inner: string, folder: string): Promise<void> {
  const outer = await stat(folder, { bigint: true });
  const outerPath = await realpath(folder);
  for (let at = await nearestReal(inner);; at = dirname(at)) {
    // Deno may not be allowed to look at the folders further up.
    if (at === outerPath || isSameFile(outer, await stat(at, { bigint: true }).catch(ignore))) {
      const message = `Cannot ${action}: '${inner}' is the folder '${folder}' itself, or inside it`;
      throw systemError("EINVAL", message, inner);
    }
    if (at === dirname(at)) return;
  }
}

/** The real path of the longest part of `path` that exists. */
async function nearestReal(path: string): Promise<string> {
  if (path === dirname(path)) return await realpath(path);
  return await realpath(path).catch(ignoreMissing) ?? await nearestReal(dirname(path));
}
