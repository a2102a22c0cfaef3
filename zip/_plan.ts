import { Buffer, isUtf8 } from "node:buffer";
import { LimitError } from "../errors/limit_error.ts";
import type { ArchiveFile } from "./_archive_file.ts";
import {
  checkNotEncrypted,
  type DirectoryOptions,
  readDirectory,
  type StoredEntry,
  tooManyEntries,
} from "./_directory.ts";
import { findNameFault, quote } from "./_names.ts";
import { Pacer } from "./_pacer.ts";
import { staysInside, Tree, type TreeNode } from "./_tree.ts";
import { checkMethod, unpackChunks } from "./_unpack.ts";

/** No common system stores a longer link. */
const MAX_TARGET = 4096;
/** One name can imply 32,000 folders. So many are always allowed, and more up to `maxEntries`. */
const IMPLIED_FOLDERS = 100_000;

/** What an archive would put on the disk. */
export interface Plan {
  readonly tree: Tree<StoredEntry>;
  /** Where each link leads. */
  readonly targets: ReadonlyMap<StoredEntry, string>;
}

/** Reads an archive's directory, and makes every check that needs no look at the destination. */
export async function planExtraction(
  file: ArchiveFile,
  options: DirectoryOptions,
  maxBytes: number,
): Promise<Plan> {
  const { entries } = await readDirectory(file, options);
  checkSizes(file, entries, maxBytes);
  const pacer = new Pacer(options.signal);
  const tree = new Tree<StoredEntry>();
  for (const entry of entries) {
    await pacer.step();
    checkNotEncrypted(file, entry);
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
    targets.set(node.entry, await readTarget(file, node, node.entry));
  }
  return { tree, targets };
}

/** Declared sizes can be trusted here, since unpacking stops at them. */
function checkSizes(file: ArchiveFile, entries: readonly StoredEntry[], maxBytes: number): void {
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (bytes > maxBytes) {
    const cause = `${quote(file.path)} unpacks to ${bytes} bytes, more than ${maxBytes}`;
    const details = { limit: maxBytes, option: "maxBytes" };
    throw new LimitError(`Cannot ${file.action}: ${cause}`, details);
  }
  // Entries that share their data could make a small file take any time to unpack.
  if (entries.reduce((sum, { compressedSize }) => sum + compressedSize, 0) > file.size) {
    throw file.fault("the archive is damaged: its entries overlap or are cut short");
  }
}

async function readTarget(
  file: ArchiveFile,
  node: TreeNode<StoredEntry>,
  entry: StoredEntry,
): Promise<string> {
  const chunks = [];
  if (entry.size <= MAX_TARGET) {
    for await (const chunk of unpackChunks(file, entry)) chunks.push(chunk);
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
