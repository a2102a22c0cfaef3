import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import { mapStream } from "../../async/map_stream.ts";
import { Aes } from "../_format/aes.ts";
import type { Kind } from "../_format/names.ts";
import type { Packing } from "../_shared/options.ts";
import { DEFLATED, STORED } from "../_format/records.ts";

/** A larger entry is cut into blocks of this size, which are compressed side by side. */
export const BLOCK = 512 * 1024;
/** Keeps the four threads of the pool busy while the oldest result is being written. */
const CONCURRENCY = 6;
/** Up to this size, compressing costs less than a trip to the thread pool. */
const INLINE = 8 * 1024;

/** The data of a small entry, as the archive holds it. */
export interface Packed {
  readonly method: number;
  readonly encrypted: boolean;
  readonly size: number;
  readonly crc32: number;
  readonly parts: readonly Uint8Array[];
}

/** Whether {@linkcode pack} does its work in the thread pool. */
export function usesPool(size: number, { level, password }: Packing): boolean {
  return password !== undefined || level > 0 && size > INLINE;
}

/** Compresses a small entry, if that makes it smaller, and encrypts it. */
export function pack(bytes: Uint8Array, kind: Kind, packing: Packing): Packed | Promise<Packed> {
  const { level } = packing;
  const size = bytes.length;
  const password = kind === "folder" ? undefined : packing.password;
  if (level === 0 || size === 0 || kind !== "file") return finish(bytes, bytes, password);
  const options = { level, chunkSize: roomFor(size), windowBits: windowFor(size) };
  if (size <= INLINE) return finish(bytes, zlib.deflateRawSync(bytes, options), password);
  return deflate(bytes, options).then((deflated) => finish(bytes, deflated, password));
}

/** Keeps the smaller of the two forms. */
function finish(
  bytes: Uint8Array,
  deflated: Uint8Array,
  password: string | undefined,
): Packed | Promise<Packed> {
  const size = bytes.length;
  const data = deflated.length < size ? deflated : bytes;
  const method = data === bytes ? STORED : DEFLATED;
  const packed = {
    method,
    encrypted: false,
    size,
    crc32: size && zlib.crc32(bytes),
    parts: [data],
  };
  return password === undefined ? packed : encrypt(packed, password);
}

async function encrypt(packed: Packed, password: string): Promise<Packed> {
  const aes = await Aes.start(Buffer.from(password));
  const parts = [aes.prefix, ...packed.parts.map((part) => aes.encrypt(part)), aes.finish()];
  return { ...packed, encrypted: true, parts };
}

/**
 * Yields the data of a large entry, each piece with the number of bytes that it stands for. Each
 * block is flushed to a whole byte, so that together they are one Deflate stream.
 *
 * No block gets the end of the one before as a dictionary. That would save under 1% on ordinary
 * data, and Deno keeps a copy of each dictionary until a full garbage collection.
 */
export async function* packBlocks(
  blocks: AsyncIterable<Uint8Array>,
  { level, password }: Packing,
): AsyncGenerator<[data: Uint8Array, size: number], void, undefined> {
  const aes = password === undefined ? undefined : await Aes.start(Buffer.from(password));
  const seal = (data: Uint8Array): Uint8Array => aes ? aes.encrypt(data) : data;
  const compress = async (bytes: Uint8Array): Promise<[Uint8Array, number]> => {
    if (level === 0) return [bytes, bytes.length];
    const finishFlush = zlib.constants.Z_SYNC_FLUSH;
    const options: zlib.ZlibOptions = { level, finishFlush, chunkSize: roomFor(bytes.length) };
    return [await deflate(bytes, options), bytes.length];
  };
  if (aes) yield [aes.prefix, 0];
  const concurrency = level === 0 ? 1 : CONCURRENCY;
  for await (const [data, size] of mapStream(blocks, compress, { concurrency })) {
    yield [seal(data), size];
  }
  // An empty last block ends the stream, so that no block needs to know if another follows.
  if (level > 0) yield [seal(Uint8Array.of(3, 0)), 0];
  if (aes) yield [aes.finish(), 0];
}

/** An output buffer that nearly any result fits, so that zlib is done in one trip to the pool. */
function roomFor(size: number): number {
  return size + (size >> 8) + 64;
}

/** The smallest window that reaches over the data: zlib clears all of it for every entry. */
function windowFor(size: number): number {
  return Math.min(15, Math.max(10, 32 - Math.clz32(size + 262)));
}

function deflate(bytes: Uint8Array, options: zlib.ZlibOptions): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    zlib.deflateRaw(bytes, options, (error, data) => error ? reject(error) : resolve(data));
  });
}
