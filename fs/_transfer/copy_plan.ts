import { lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, dirname, sep } from "node:path";
import { callAbortably } from "../../internal/abortable.ts";
import { tempBeside } from "../../internal/system/beside.ts";
import { type Placement, requireFree } from "../../internal/system/draft.ts";
import { ignore, ignoreMissing } from "../../internal/system/ignore.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import { systemError } from "../../internal/system/system_error.ts";
import { each } from "../_tree/each.ts";
import { toPrefix } from "../_tree/folder_queue.ts";
import { foldName } from "../_name.ts";
import { ignoreNowhere, isSameFile } from "../_stat.ts";
import { requireFile } from "./file.ts";

/** A file, link or folder to make. */
export interface CopyStep {
  from: string;
  to: string;
  /** Where it is made: under a temporary name, or in a folder that has one. */
  draft: string;
  stats: Stats;
  /** Whether a disk that ignores letter case could take it and another step for one file. */
  mayCollide: boolean;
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
  followSymlinks?: boolean | undefined;
}

/** Something to copy, which has not been examined yet. */
interface Pair extends Pick<CopyStep, "from" | "to"> {
  /** Without it, something may be at `to` already. */
  draft?: string | undefined;
  mayCollide?: boolean;
  /** The real paths of the folders that lead to it, if links are followed. */
  trail?: readonly string[] | undefined;
}

/**
 * Reads the source and the destination, and fails for any conflict before a byte is written. It
 * reads synchronously, in short slices, since a trip to the thread pool costs more than an `lstat`.
 */
export async function planCopy(top: Pair, rules: CopyRules): Promise<CopyPlan> {
  const { action, signal, followSymlinks } = rules;
  const plan: CopyPlan = { levels: [], files: [], roots: [] };
  const pacer = new Pacer(signal);
  for (let pairs = [top]; pairs.length > 0;) {
    const folders: CopyStep[] = [];
    const children: Pair[][] = [];
    for (const pair of await filtered(pairs, rules)) {
      const pause = pacer.step();
      if (pause) await pause;
      const { from, to, draft, mayCollide = false } = pair;
      const stats = followSymlinks ? statSync(from) : lstatSync(from);
      if (!stats.isDirectory()) requireFile(action, from, stats);
      let step: CopyStep | undefined;
      if (draft !== undefined || !await merges(from, to, stats, pair === top, rules)) {
        step = { from, to, draft: draft ?? tempBeside(to), stats, mayCollide };
        if (draft === undefined) plan.roots.push(step);
        (stats.isDirectory() ? folders : plan.files).push(step);
      }
      if (stats.isDirectory()) children.push(childrenOf(pair, step?.draft, rules));
    }
    plan.levels.push(folders);
    pairs = children.flat();
  }
  return plan;
}

async function filtered(pairs: Pair[], { filter, signal }: CopyRules): Promise<Pair[]> {
  if (filter === undefined) return pairs;
  const kept = new Set<Pair>();
  await each(pairs, signal, async (pair) => {
    if (await callAbortably(() => filter(pair.from, pair.to), signal)) kept.add(pair);
  });
  return pairs.filter((pair) => kept.has(pair));
}

function childrenOf(folder: Pair, draft: string | undefined, rules: CopyRules): Pair[] {
  const [from, to] = [toPrefix(folder.from), toPrefix(folder.to)];
  const trail = rules.followSymlinks ? trailInto(folder, rules.action) : undefined;
  const names = readdirSync(folder.from);
  // Windows also knows a long name by a short one, such as "PROGRA~1".
  const mayCollide = new Set(names.map(foldName)).size < names.length ||
    names.some((name) => /~\d/.test(name));
  return names.map((name) => ({
    from: from + name,
    to: to + name,
    draft: draft && draft + sep + name,
    mayCollide,
    trail,
  }));
}

/** Adds a folder to its trail. Fails if a link has led back to a folder that is being copied. */
function trailInto({ from, trail = [] }: Pair, action: string): string[] {
  const real = realpathSync(from);
  if (!trail.includes(real)) return [...trail, real];
  throw systemError("ELOOP", `Cannot ${action}: '${from}' leads to a folder that holds it`, from);
}

/** Whether `to` is a folder to add to. Fails if what is there may not be replaced. */
async function merges(
  from: string,
  to: string,
  stats: Stats,
  isTop: boolean,
  { action, overwrite }: Placement,
): Promise<boolean> {
  const old = lstatSync(to, { bigint: true, throwIfNoEntry: false });
  if (old === undefined) return false;
  if (stats.isDirectory()) {
    // A link that the caller did not name could lead the copy anywhere.
    if ((isTop ? await stat(to).catch(ignoreNowhere) : old)?.isDirectory()) return true;
    throw notFolder(action, to);
  }
  requireFile(action, to, old);
  if (!overwrite) await requireFree(action, to);
  const mayBeItself = isTop || stats.isSymbolicLink();
  if (mayBeItself && isSameFile(old, await stat(from, { bigint: true }).catch(ignore))) {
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
    // A folder above `folder` is not `folder`, and Deno may have no permission for it.
    if (at !== outerPath && outerPath.startsWith(toPrefix(at))) return;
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
