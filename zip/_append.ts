import type { ZipWriter } from "@zip.js/zip.js";
import { statSync } from "node:fs";
import { ArchiveFile } from "./_archive_file.ts";
import {
  checkNotEncrypted,
  explain,
  readDirectory,
  readerOf,
  readerOptions,
  type StoredEntry,
} from "./_directory.ts";
import { splitName } from "./_names.ts";
import { checkFit, type Source } from "./_sources.ts";

/**
 * Copies, byte for byte, the entries of the archive at `path` that no source replaces. Returns the
 * archive's comment. A missing or empty file counts as an archive without entries.
 */
export async function copyOldEntries(
  writer: ZipWriter<unknown>,
  path: string,
  sources: readonly Source[],
  signal: AbortSignal | undefined,
): Promise<Uint8Array | undefined> {
  if (!statSync(path, { throwIfNoEntry: false })?.size) return undefined;
  const file = new ArchiveFile("append to a zip", path);
  try {
    const options = { signal, maxEntries: Infinity, encoding: undefined };
    const { entries, comment } = await readDirectory(file, options);
    // Plain entries in an archive that its owner takes to be protected would be a leak.
    for (const entry of entries) checkNotEncrypted(file, entry);
    const kept = chooseKept(entries, sources);
    let index = 0;
    // Without a filter, zip.js copies all entries as one range.
    const filter = kept.size < entries.length ? { filter: () => kept.has(entries[index++]!) } : {};
    await writer.appendZip(await readerOf(file), { ...filter, readerOptions: readerOptions() })
      .catch(async (error) => {
        throw await explain(file, error);
      });
    return comment;
  } finally {
    file.close();
  }
}

function chooseKept(entries: readonly StoredEntry[], sources: readonly Source[]): Set<StoredEntry> {
  const keyOf = ({ name }: { name: string }): string => splitName(name).join("/");
  const byName = new Map(entries.map((entry) => [keyOf(entry), entry]));
  for (const source of sources) byName.delete(keyOf(source));
  checkFit(sources, byName.values());
  return new Set(byName.values());
}
