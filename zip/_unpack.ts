import type { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import zlib from "node:zlib";
import { toError } from "../errors/to_error.ts";
import type { ArchiveFile } from "./_archive_file.ts";
import { DEFLATED, DEFLATED_64, ENTRY_SIGNATURE, STORED, type StoredEntry } from "./_directory.ts";
import { quote } from "./_names.ts";

/** An entry up to this size is unpacked in one synchronous call, and a larger one is streamed. */
const WHOLE = 512 * 1024;
const CHUNK = 256 * 1024;
const HEADER_LENGTH = 30;
const TOO_LONG = "holds more bytes than it declares";

const METHOD_NAMES: Readonly<Record<number, string>> = {
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "XZ",
  98: "PPMd",
};

/** Throws if the entry is compressed in a way that cannot be unpacked. */
export function checkMethod(file: ArchiveFile, { name, method, offset }: StoredEntry): void {
  if (method === STORED || method === DEFLATED || method === DEFLATED_64) return;
  const known = METHOD_NAMES[method] ?? `method ${method}`;
  throw file.fault(`${quote(name)} is compressed with ${known}, which is not supported`, offset);
}

/** Whether {@linkcode unpackWhole} can take the entry. */
export function isSmall(entry: StoredEntry): boolean {
  return entry.size <= WHOLE && entry.compressedSize <= WHOLE && entry.method !== DEFLATED_64;
}

/** Gives the checked content of a small entry. zip.js would build a chain of streams for it. */
export function unpackWhole(file: ArchiveFile, entry: StoredEntry): Buffer {
  let content = file.read(findData(file, entry), entry.compressedSize);
  if (entry.method === DEFLATED && content.length > 0) {
    // With room to spare, zlib needs one buffer and one pass.
    const room = entry.size + 64;
    try {
      content = zlib.inflateRawSync(content, { chunkSize: room, maxOutputLength: room });
    } catch (error) {
      throw error instanceof RangeError
        ? damaged(file, entry, TOO_LONG)
        : undecodable(file, entry, error);
    }
  }
  verify(file, entry, content.length, content.length > 0 ? zlib.crc32(content) : 0);
  return content;
}

/** Yields the content of any entry, never more than it declares, and checks it at the end. */
export async function* unpackChunks(
  file: ArchiveFile,
  entry: StoredEntry,
): AsyncGenerator<Uint8Array, void, undefined> {
  let size = 0;
  let crc = 0;
  for await (const chunk of decode(file, entry, findData(file, entry))) {
    size += chunk.length;
    if (size > entry.size) break;
    crc = zlib.crc32(chunk, crc);
    yield chunk;
  }
  verify(file, entry, size, crc);
}

async function* decode(
  file: ArchiveFile,
  entry: StoredEntry,
  start: number,
): AsyncGenerator<Uint8Array, void, undefined> {
  const raw = readRange(file, start, start + entry.compressedSize);
  try {
    if (entry.getData) yield* inflate64(entry.getData);
    else if (entry.method === DEFLATED) yield* inflate(raw);
    else yield* raw;
  } catch (error) {
    throw "path" in toError(error) ? error : undecodable(file, entry, error);
  }
}

function* readRange(file: ArchiveFile, start: number, end: number): Generator<Uint8Array> {
  for (let at = start; at < end; at += CHUNK) yield file.read(at, Math.min(CHUNK, end - at));
}

async function* inflate(raw: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflater = zlib.createInflateRaw({ chunkSize: CHUNK });
  const source = Readable.from(raw, { highWaterMark: 1 });
  source.on("error", (error) => inflater.destroy(error));
  try {
    yield* source.pipe(inflater);
  } finally {
    source.destroy();
  }
}

async function* inflate64(
  getData: NonNullable<StoredEntry["getData"]>,
): AsyncGenerator<Uint8Array> {
  let fail: (error: unknown) => void;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  const done = getData(writable).catch((error) => fail(error));
  try {
    yield* readable;
  } finally {
    await done;
  }
}

/** Skips the header before an entry's data, whose length the directory does not give. */
function findData(file: ArchiveFile, entry: StoredEntry): number {
  const header = file.read(entry.offset, HEADER_LENGTH);
  if (header.length < HEADER_LENGTH || header.readUInt32LE(0) !== ENTRY_SIGNATURE) {
    throw damaged(file, entry, "is not where the directory says");
  }
  const nameAndExtras = header.readUInt16LE(26) + header.readUInt16LE(28);
  const start = entry.offset + HEADER_LENGTH + nameAndExtras;
  if (start + entry.compressedSize > file.size) throw damaged(file, entry, "is cut short");
  return start;
}

function verify(file: ArchiveFile, entry: StoredEntry, size: number, crc: number): void {
  if (size > entry.size) throw damaged(file, entry, TOO_LONG);
  if (size < entry.size) throw damaged(file, entry, "holds fewer bytes than it declares");
  if (crc !== entry.crc32) throw damaged(file, entry, "has a wrong CRC checksum");
}

function undecodable(file: ArchiveFile, entry: StoredEntry, cause: unknown): Error {
  return damaged(file, entry, `cannot be decompressed: ${toError(cause).message}`, cause);
}

function damaged(file: ArchiveFile, entry: StoredEntry, what: string, cause?: unknown): Error {
  return file.fault(`the archive is damaged: ${quote(entry.name)} ${what}`, entry.offset, cause);
}
