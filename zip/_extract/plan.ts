import { Buffer, isUtf8 } from "node:buffer";
import { Pacer } from "../../internal/system/pacer.ts";
import type { ArchiveFile } from "../_read/archive_file.ts";
import { checkSizes, readDirectory, tooManyEntries } from "../_read/directory.ts";
import { isChosen } from "../_shared/filter.ts";
import { findNameFault, quote } from "../_format/names.ts";
import type { StoredEntry } from "../_read/stored_entry.ts";
import { staysInside, Tree, type TreeNode } from "../_format/tree.ts";
import type { DirectoryOptions } from "../_read/options.ts";
import { checkUnlockable, type Passwords } from "../_read/unlock.ts";
import { checkMethod, unpackChunks } from "../_read/unpack.ts";
import type { ZipFilter } from "../types.ts";

/** No common system stores a longer link. */
const MAX_TARGET = 4096;
/** One name can imply 32,000 folders. An archive may imply this many, or `maxEntries`. */
const IMPLIED_FOLDERS = 100_000;

/** What an archive would put on the disk. */
export interface Plan {
  readonly tree: Tree<StoredEntry>;
  /** Where each link leads. */
  readonly targets: ReadonlyMap<StoredEntry, string>;
}

interface PlanOptions extends DirectoryOptions {
  readonly maxBytes: number;
  readonly passwords: Passwords;
  readonly filter: ZipFilter | undefined;
}

/** Reads an archive's directory, and makes every check that needs no look at the destination. */
export async function planExtraction(file: ArchiveFile, options: PlanOptions): Promise<Plan> {
  const { filter, passwords, signal } = options;
  const { entries: all } = await readDirectory(file, options);
  const pacer = new Pacer(signal);
  const entries = filter ? await choose(all, filter, signal) : all;
  checkSizes(file, entries, options.maxBytes);
  const tree = new Tree<StoredEntry>();
  for (const entry of entries) {
    await pacer.step();
    checkUnlockable(file, entry, passwords);
    if (entry.kind !== "folder") checkMethod(file, entry);
    const fault = findNameFault(entry.name, entry.kind);
    if (fault) throw file.fault(`the entry ${quote(entry.name)} ${fault}`, entry.offset);
    const clash = tree.add(entry);
    if (clash) {
      throw file.fault(`${quote(clash)} is both a folder and a file or link`, entry.offset);
    }
    if (tree.nodes.length > entries.length + Math.max(options.maxEntries, IMPLIED_FOLDERS)) {
      throw tooManyEntries(file, options.maxEntries);
    }
  }
  const targets = new Map<StoredEntry, string>();
  for (const node of tree.nodes) {
    if (node.entry?.kind !== "link") continue;
    await pacer.step();
    targets.set(node.entry, await readTarget(file, node, node.entry, passwords));
  }
  return { tree, targets };
}

async function choose(
  entries: readonly StoredEntry[],
  filter: ZipFilter,
  signal: AbortSignal | undefined,
): Promise<StoredEntry[]> {
  const pacer = new Pacer(signal);
  const chosen: StoredEntry[] = [];
  for (const entry of entries) {
    await pacer.step();
    if (await isChosen(filter, entry, signal)) chosen.push(entry);
  }
  return chosen;
}

async function readTarget(
  file: ArchiveFile,
  node: TreeNode<StoredEntry>,
  entry: StoredEntry,
  passwords: Passwords,
): Promise<string> {
  const chunks = [];
  if (entry.size <= MAX_TARGET) {
    for await (const chunk of unpackChunks(file, entry, passwords)) chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length === 0 || bytes.includes(0) || !isUtf8(bytes)) {
    throw file.fault(`the link ${quote(entry.name)} has no valid target`, entry.offset);
  }
  const target = bytes.toString();
  if (!staysInside(node, target)) {
    const link = `the link ${quote(entry.name)} to ${quote(target)}`;
    throw file.fault(`${link} could lead outside the destination`, entry.offset);
  }
  return target;
}
