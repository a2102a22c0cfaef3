import { Buffer } from "node:buffer";
import { closeSync, openSync, readFileSync, readlinkSync } from "node:fs";
import { sep } from "node:path";
import zlib from "node:zlib";
import { mapStream } from "../async/map_stream.ts";
import { readAt } from "./_archive_file.ts";
import { DEFLATED, STORED } from "./_directory.ts";
import type { Pacer } from "./_pacer.ts";
import { cannotAdd, type Source } from "./_sources.ts";

/** A larger file is cut into blocks of this size, which are compressed side by side. */
const BLOCK = 512 * 1024;
/** Keeps the four threads of the pool busy while the oldest result is being written. */
export const CONCURRENCY = 6;
/** Up to this size, compressing costs less than a trip to the thread pool. */
const INLINE = 8 * 1024;
/** How far back Deflate can refer. */
const HISTORY = 32 * 1024;

/** What zip.js must know of an entry before it takes the compressed data. */
export interface Packed {
  readonly source: Source;
  readonly method: number;
  readonly size: number;
  readonly crc32: number;
  /** Unset for a large file, whose data comes from {@linkcode packBlocks}. */
  readonly data: Uint8Array | undefined;
}

interface Block {
  readonly bytes: Uint8Array;
  readonly history: Uint8Array | undefined;
  /** The position in the file just after the block. */
  readonly end: number;
}

/** Compresses a small entry, or takes the checksum of a large one. */
export async function pack(source: Source, level: number, pacer: Pacer): Promise<Packed> {
  if (source.size > BLOCK) return await measure(source, level, pacer);
  const bytes = readWhole(source);
  const size = bytes.length;
  const stored = { source, method: STORED, size, crc32: size && zlib.crc32(bytes), data: bytes };
  if (level === 0 || size === 0 || source.kind === "link") return stored;
  const options = { level, chunkSize: roomFor(size) };
  const data = size <= INLINE ? zlib.deflateRawSync(bytes, options) : await deflate(bytes, options);
  return data.length < size ? { ...stored, method: DEFLATED, data } : stored;
}

/**
 * Yields the data of a large file. Each block is given the end of the one before as its dictionary
 * and is flushed to a whole byte, so that together they are one Deflate stream.
 */
export async function* packBlocks(
  { source, size, crc32 }: Packed,
  level: number,
  onBlock: (end: number) => Promise<void>,
): AsyncGenerator<Uint8Array, void, undefined> {
  let crc = 0;
  let reached = 0;
  const compress = async ({ bytes, history, end }: Block): Promise<[Uint8Array, number]> => {
    crc = zlib.crc32(bytes, crc);
    if (level === 0) return [bytes, end];
    const finishFlush = end === size ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH;
    const options = { level, finishFlush, chunkSize: roomFor(bytes.length) };
    return [await deflate(bytes, history ? { ...options, dictionary: history } : options), end];
  };
  const blocks = readBlocks(source.path, size);
  for await (const [data, end] of mapStream(blocks, compress, { concurrency: CONCURRENCY })) {
    await onBlock(reached = end);
    yield data;
  }
  if (reached !== size || crc !== crc32) {
    throw cannotAdd(source.path, "it changed while being read");
  }
}

function readWhole({ kind, path }: Source): Uint8Array {
  if (kind === "folder") return new Uint8Array();
  if (kind === "file") return readFileSync(path);
  const target = readlinkSync(path);
  if (target.includes("\uFFFD")) throw cannotAdd(path, "the link's target is not valid UTF-8");
  return Buffer.from(target.replaceAll(sep, "/"));
}

/** zip.js wants the checksum before the data, so a large file is read twice. */
async function measure(source: Source, level: number, pacer: Pacer): Promise<Packed> {
  let crc32 = 0;
  let size = 0;
  for (const { bytes, end } of readBlocks(source.path, source.size, Buffer.allocUnsafe(BLOCK))) {
    crc32 = zlib.crc32(bytes, crc32);
    size = end;
    await pacer.step();
  }
  const data = size === 0 ? new Uint8Array() : undefined;
  return { source, method: level === 0 ? STORED : DEFLATED, size, crc32, data };
}

/** Stops at `size`, so that a log which grows meanwhile is stored as it was. */
function* readBlocks(path: string, size: number, reused?: Buffer): Generator<Block> {
  const fd = openSync(path, "r");
  try {
    let history: Uint8Array | undefined;
    for (let end = 0; end < size;) {
      const length = Math.min(BLOCK, size - end);
      const buffer = reused?.subarray(0, length) ?? Buffer.allocUnsafe(length);
      const bytes = readAt(fd, path, buffer, end);
      if (bytes.length === 0) return;
      yield { bytes, history, end: end += bytes.length };
      history = bytes.subarray(-HISTORY);
    }
  } finally {
    closeSync(fd);
  }
}

/** An output buffer that nearly any result fits, so that zlib is done in one trip to the pool. */
function roomFor(size: number): number {
  return size + (size >> 8) + 64;
}

function deflate(bytes: Uint8Array, options: zlib.ZlibOptions): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    zlib.deflateRaw(bytes, options, (error, data) => error ? reject(error) : resolve(data));
  });
}
