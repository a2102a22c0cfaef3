// Unpacks many small entries in one call to zlib. Setting up a call costs more than inflating a
// small file does. So each entry's Deflate data gets a gzip header and trailer, and zlib reads them
// as one gzip file of many members, in its thread pool, while earlier entries are being written.

import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import { mapStream } from "../../async/map_stream.ts";
import {
  DEFLATED,
  ENTRY_SIGNATURE,
  LOCAL_HEADER_LENGTH,
  STORED,
  viewOf,
} from "../_format/records.ts";
import type { ArchiveFile } from "./archive_file.ts";
import type { StoredEntry } from "./stored_entry.ts";
import { findData } from "./unpack.ts";

/** The most bytes that a batch unpacks to, and the most that it spans in the archive. */
const BATCH_BYTES = 1024 * 1024;
/** Few enough for the first batch to be ready soon. */
const BATCH_ENTRIES = 128;
const BATCHES_AHEAD = 4;
/** The first bytes of a gzip member, as a little-endian number. The other six are 0. */
const GZIP_MAGIC = 0x00088b1f;
const GZIP_HEADER_LENGTH = 10;
const GZIP_TRAILER_LENGTH = 8;

/** Entries that follow each other. */
export interface Batch {
  readonly entries: readonly StoredEntry[];
  /**
   * The checked content of each entry. Unset if the entries must be unpacked one by one: they are
   * large or encrypted, or one is damaged, and only that way tells which.
   */
  readonly contents: readonly Uint8Array[] | undefined;
}

/** Yields all the entries in order, in batches that are unpacked ahead where that is possible. */
export function unpackBatches(
  file: ArchiveFile,
  entries: readonly StoredEntry[],
): AsyncGenerator<Batch, void, undefined> {
  const unpack = async (entries: readonly StoredEntry[]): Promise<Batch> => ({
    entries,
    contents: isBatchable(entries[0]!)
      ? await unpackTogether(file, entries).catch(() => undefined)
      : undefined,
  });
  return mapStream(group(entries), unpack, { concurrency: BATCHES_AHEAD });
}

function isBatchable({ lock, method, size, compressedSize }: StoredEntry): boolean {
  return !lock && (method === DEFLATED || method === STORED) && size <= BATCH_BYTES &&
    compressedSize <= BATCH_BYTES;
}

function* group(entries: readonly StoredEntry[]): Generator<StoredEntry[]> {
  for (let start = 0, end; start < entries.length; start = end) {
    const first = entries[start]!;
    const limit = isBatchable(first) ? Math.min(entries.length, start + BATCH_ENTRIES) : 0;
    let { size } = first;
    for (end = start + 1; end < limit; end++) {
      const previous = entries[end - 1]!;
      const entry = entries[end]!;
      if (!isBatchable(entry) || entry.offset < previous.offset + previous.compressedSize) break;
      size += entry.size;
      if (Math.max(size, entry.offset + entry.compressedSize - first.offset) > BATCH_BYTES) break;
    }
    yield entries.slice(start, end);
  }
}

/** Rejects, without an explanation, if anything is wrong with any entry. */
async function unpackTogether(
  file: ArchiveFile,
  entries: readonly StoredEntry[],
): Promise<Uint8Array[]> {
  const { offset } = entries[0]!;
  const last = entries.at(-1)!;
  const span = await file.read(offset, await findData(file, last) + last.compressedSize - offset);
  const view = viewOf(span);
  const packed = entries.map((entry) => dataOf(entry, view, entry.offset - offset));
  const inflated = await inflateAll(entries, packed);
  let position = inflated.byteOffset;
  return entries.map(({ method, size, crc32 }, index) => {
    let content = packed[index]!;
    if (method === DEFLATED && content.length > 0) {
      content = new Uint8Array(inflated.buffer, position, size);
      position += size;
    }
    // Crafted data could end a member early, so the checks that zlib made are not enough.
    if (content.length !== size || (size && zlib.crc32(content)) !== crc32) throw new RangeError();
    return content;
  });
}

/** The data after the local header at `at`. */
function dataOf({ compressedSize }: StoredEntry, view: DataView, at: number): Uint8Array {
  const start = at + LOCAL_HEADER_LENGTH + view.getUint16(at + 26, true) +
    view.getUint16(at + 28, true);
  if (view.getUint32(at, true) !== ENTRY_SIGNATURE || start + compressedSize > view.byteLength) {
    throw new RangeError();
  }
  return new Uint8Array(view.buffer, view.byteOffset + start, compressedSize);
}

/** Gives the contents of the deflated entries, joined, and never more than they declare. */
function inflateAll(
  entries: readonly StoredEntry[],
  packed: readonly Uint8Array[],
): Uint8Array | Promise<Uint8Array> {
  const wrapping = GZIP_HEADER_LENGTH + GZIP_TRAILER_LENGTH;
  const members = Buffer.alloc(packed.reduce((sum, { length }) => sum + length + wrapping, 0));
  const view = viewOf(members);
  let length = 0;
  let total = 0;
  entries.forEach(({ method, size, crc32 }, index) => {
    const data = packed[index]!;
    if (method !== DEFLATED || data.length === 0) return;
    view.setUint32(length, GZIP_MAGIC, true);
    members.set(data, length + GZIP_HEADER_LENGTH);
    length += data.length + wrapping;
    view.setUint32(length - 8, crc32!, true);
    view.setUint32(length - 4, size, true);
    total += size;
  });
  if (length === 0) return new Uint8Array();
  // With room to spare, zlib needs one buffer and one trip to the pool.
  const options = { chunkSize: total + 64, maxOutputLength: total + 64 };
  return new Promise((resolve, reject) => {
    zlib.gunzip(members.subarray(0, length), options, (error, bytes) => {
      if (error || bytes.length !== total) reject(error);
      else resolve(bytes);
    });
  });
}
