import { LimitError } from "../../errors/limit_error.ts";
import { Pacer } from "../../internal/system/pacer.ts";
import {
  CENTRAL_HEADER_LENGTH,
  CENTRAL_SIGNATURE,
  ENTRY_SIGNATURE,
  viewOf,
} from "../_format/records.ts";
import { type ArchiveFile, CHUNK } from "./archive_file.ts";
import { type EndRecord, findEndRecord } from "./end_record.ts";
import type { DirectoryOptions } from "./options.ts";
import { recordLength, type StoredEntry, toStoredEntry } from "./stored_entry.ts";

/** The records that are parsed between two looks at the clock and the signal. */
const RECORDS_PER_STEP = 256;

/** Reads the entries and the comment of an archive. */
export async function readDirectory(
  file: ArchiveFile,
  { signal, maxEntries, encoding }: DirectoryOptions,
): Promise<{ entries: StoredEntry[]; comment: Uint8Array }> {
  const pacer = new Pacer(signal);
  await pacer.step();
  const endRecord = await findEndRecord(file);
  const { end, start = end } = endRecord;
  const entries: StoredEntry[] = [];
  // A chunk is larger than the longest record, so a pass that reads none has reached the end.
  for (let position = start, length = 1; position < end && length > 0; position += length) {
    const bytes = await file.read(position, Math.min(CHUNK, end - position));
    const view = viewOf(bytes);
    for (length = 0; holdsRecord(view, length); length += recordLength(view, length)) {
      if (entries.length === maxEntries) throw tooManyEntries(file, maxEntries);
      const entry = toStoredEntry(bytes, view, length, position + length, encoding);
      if (!entry) throw file.fault("the archive is damaged: a Zip64 field is invalid", position);
      if (entries.push(entry) % RECORDS_PER_STEP === 0) await pacer.step();
    }
  }
  if (entries.length < endRecord.count || entries.length === 0 && !endRecord.isEmpty) {
    throw file.fault("the archive is damaged: Central directory header not found", start);
  }
  const prefix = await measurePrefix(file, endRecord, entries[0]);
  for (const entry of entries) entry.offset += prefix;
  // What is left of a cut archive may end with a whole one that was stored in it.
  if (
    endRecord.isTrailed && await file.startsWithEntry() && entries.every(({ offset }) => offset > 0)
  ) {
    throw file.fault("the archive is damaged: its directory is missing or unreadable", file.size);
  }
  await pacer.step();
  return { entries, comment: endRecord.comment };
}

/** Whether a whole record of the directory starts at `at`. */
function holdsRecord(view: DataView, at: number): boolean {
  const length = view.byteLength;
  return at + CENTRAL_HEADER_LENGTH <= length && view.getUint32(at, true) === CENTRAL_SIGNATURE &&
    at + recordLength(view, at) <= length;
}

/** The number of bytes by which the entries lie later than the directory says. */
async function measurePrefix(
  file: ArchiveFile,
  { start, statedStart }: EndRecord,
  first: StoredEntry | undefined,
): Promise<number> {
  if (start === undefined || start === statedStart || first === undefined) return 0;
  // Some writers misstate the directory's position alone, so the first entry decides.
  const found = await file.find(ENTRY_SIGNATURE, first.offset + start - statedStart, first.offset);
  return found === undefined ? Math.max(0, start - statedStart) : found - first.offset;
}

/** Checks the declared sizes. They can be trusted, since unpacking stops at them. */
export function checkSizes(
  file: ArchiveFile,
  entries: readonly StoredEntry[],
  maxBytes: number,
): void {
  const bytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (bytes > maxBytes) {
    const cause = `${file.label} unpacks to ${bytes} bytes, more than ${maxBytes}`;
    const details = { limit: maxBytes, option: "maxBytes" };
    throw new LimitError(`Cannot ${file.action}: ${cause}`, details);
  }
  // Entries that share their data could make a small file take any time to unpack.
  if (entries.reduce((sum, { compressedSize }) => sum + compressedSize, 0) > file.size) {
    throw file.fault("the archive is damaged: its entries overlap or are cut short");
  }
}

export function tooManyEntries(file: ArchiveFile, limit: number): LimitError {
  const message = `Cannot ${file.action}: ${file.label} has more than ${limit} entries`;
  return new LimitError(message, { limit, option: "maxEntries" });
}
