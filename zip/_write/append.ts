import type { Buffer } from "node:buffer";
import { statSync } from "node:fs";
import { Pacer } from "../../internal/system/pacer.ts";
import { ArchiveFile } from "../_read/archive_file.ts";
import { checkSizes, readDirectory } from "../_read/directory.ts";
import { spellings } from "../_format/code_page.ts";
import { splitName } from "../_format/names.ts";
import {
  dataDescriptor,
  DESCRIPTOR_FLAG,
  type Header,
  LOCAL_HEADER_LENGTH,
  ZIP64_FIELD,
} from "../_format/records.ts";
import { checkFit, type Source } from "./sources.ts";
import { readHeader, type StoredEntry } from "../_read/stored_entry.ts";
import { checkUnlockable, type Passwords } from "../_read/unlock.ts";
import { findData, unpackChunks } from "../_read/unpack.ts";
import type { Chunks, ZipWriter } from "./writer.ts";

/**
 * Yields, byte for byte, the entries of the archive at `path` that no source replaces. Returns the
 * archive's comment. A missing or empty file counts as an archive without entries.
 */
export async function* copyOldEntries(
  writer: ZipWriter,
  path: string,
  sources: readonly Source[],
  password: string | undefined,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array, Uint8Array | undefined, undefined> {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return undefined;
  const file = new ArchiveFile("append to a zip", path);
  try {
    const options = { signal, maxEntries: Infinity, encoding: undefined };
    const { entries, comment } = await readDirectory(file, options);
    checkSizes(file, entries, Infinity);
    const pacer = new Pacer(signal);
    await checkSamePassword(file, entries, spellings(password), pacer);
    const headers: Header[] = [];
    for (const entry of entries) {
      await pacer.step();
      headers.push(await readHeader(file, entry));
    }
    const kept = await chooseKept(entries, sources, pacer);
    // Bytes before the first entry are kept, such as the program of a self-extracting archive.
    const first = entries.reduce((least, { offset }) => Math.min(least, offset), Infinity);
    if (first < file.size) yield* writer.addCopy(undefined, readRange(file, 0, first, pacer));
    for (const [index, entry] of entries.entries()) {
      await pacer.step();
      if (!kept.has(entry)) continue;
      const header = headers[index]!;
      yield* writer.addCopy(header, readEntry(file, entry, header, pacer));
    }
    return comment;
  } finally {
    file.close();
  }
}

/**
 * Throws unless the password opens the encrypted entries. Without a password, plain entries would
 * be added to a protected archive. With a mistyped one, no single password would open all entries.
 */
async function checkSamePassword(
  file: ArchiveFile,
  entries: readonly StoredEntry[],
  passwords: Passwords,
  pacer: Pacer,
): Promise<void> {
  const locked = entries.filter(({ lock }) => lock);
  if (locked.length === 0) return;
  checkUnlockable(file, locked[0]!, passwords);
  const smallest = locked.reduce((least, entry) => entry.size < least.size ? entry : least);
  for await (const _ of unpackChunks(file, smallest, passwords)) await pacer.step();
}

async function chooseKept(
  entries: readonly StoredEntry[],
  sources: readonly Source[],
  pacer: Pacer,
): Promise<Set<StoredEntry>> {
  const keyOf = ({ name }: { name: string }): string => splitName(name).join("/");
  const byName = new Map<string, StoredEntry>();
  for (const entry of entries) {
    await pacer.step();
    byName.set(keyOf(entry), entry);
  }
  for (const source of sources) {
    await pacer.step();
    byName.delete(keyOf(source));
  }
  await checkFit(sources, byName.values(), pacer);
  return new Set(byName.values());
}

/** Yields an entry's local header and data, and a descriptor if that header promises one. */
async function* readEntry(
  file: ArchiveFile,
  entry: StoredEntry,
  header: Header,
  pacer: Pacer,
): Chunks {
  const start = await findData(file, entry);
  const local = await file.read(entry.offset, start - entry.offset);
  yield* readRange(file, entry.offset, start + entry.compressedSize, pacer);
  if (local.readUInt16LE(6) & DESCRIPTOR_FLAG) yield dataDescriptor(header, hasZip64Field(local));
}

async function* readRange(file: ArchiveFile, start: number, end: number, pacer: Pacer): Chunks {
  for await (const chunk of file.readRange(start, end)) {
    await pacer.step();
    yield chunk;
  }
}

function hasZip64Field(local: Buffer): boolean {
  let at = LOCAL_HEADER_LENGTH + local.readUInt16LE(26);
  for (; at + 4 <= local.length; at += 4 + local.readUInt16LE(at + 2)) {
    if (local.readUInt16LE(at) === ZIP64_FIELD) return true;
  }
  return false;
}
