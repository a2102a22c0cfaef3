import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import { aesField } from "../_format/aes.ts";
import type { Kind } from "../_format/names.ts";
import type { Packing } from "../_shared/options.ts";
import { packBlocks, type Packed } from "./pack.ts";
import {
  AES_METHOD,
  centralHeader,
  dataDescriptor,
  DEFLATED,
  DESCRIPTOR_FLAG,
  DOS_FOLDER,
  ENCRYPTED_FLAG,
  endRecords,
  type Header,
  join,
  localHeader,
  NOTHING,
  STORED,
  TYPE_BITS,
  TYPE_MASK,
  UTF8_FLAG,
} from "../_format/records.ts";
import { timeFields, toDosTime } from "../_format/times.ts";

/** From this size, data that Deflate makes an eighth larger could pass 4 GiB. */
const ZIP64_SIZE = 3.5 * 1024 ** 3;
/** Unix, and version 6.3 of the format, which brought names in UTF-8. */
const MADE_BY = 0x300 + 63;
/** The directory's records are joined in pages of this many, to save an object for each. */
const PAGE = 500;

export type Chunks = AsyncGenerator<Uint8Array, void, undefined>;

/** An entry that is to be written. */
export interface NewEntry {
  /** A folder's ends with a slash. */
  readonly name: string;
  readonly kind: Kind;
  readonly mode: number;
  readonly modified: Date;
  /** Unset where only the end of the data tells. */
  readonly size: number | undefined;
}

/** Turns entries into the bytes of an archive, which the caller must pass on in order. */
export class ZipWriter {
  readonly #packing: Packing;
  readonly #utc: boolean;
  readonly #pages: Uint8Array[] = [];
  #records: Uint8Array[] = [];
  #count = 0;
  #position = 0;

  /** `utc` keeps the machine's time zone out of the bytes. */
  constructor(packing: Packing, { utc }: { utc: boolean }) {
    this.#packing = packing;
    this.#utc = utc;
  }

  /** Gives the parts of a small entry. They may share memory with others, until they are joined. */
  addWhole(entry: NewEntry, packed: Packed): Uint8Array[] {
    const header = this.#describe(entry, packed, 0);
    const local = localHeader(header, false);
    this.#list(header, this.#position);
    this.#position += local.length + header.compressedSize;
    return [local, ...packed.parts];
  }

  /**
   * Yields a large entry. One of unknown size starts as a plain entry and turns to Zip64 only if it
   * must, since some readers refuse Zip64 for a small one.
   */
  async *addBlocks(
    entry: NewEntry,
    blocks: AsyncIterable<Uint8Array>,
    onBlock?: (reached: number) => void,
  ): Chunks {
    const { level, password } = this.#packing;
    const method = level === 0 ? STORED : DEFLATED;
    const encrypted = password !== undefined;
    const blank = { method, encrypted, size: 0, crc32: 0, parts: [] };
    const opening = this.#describe(entry, blank, DESCRIPTOR_FLAG);
    const wide = (entry.size ?? 0) >= ZIP64_SIZE;
    const offset = this.#position;
    yield this.#emit(join([localHeader(opening, wide)]));

    const start = this.#position;
    let size = 0;
    let crc32 = 0;
    async function* summed(): Chunks {
      for await (const block of blocks) {
        if (!encrypted) crc32 = zlib.crc32(block, crc32);
        yield block;
      }
    }
    for await (const [data, length] of packBlocks(summed(), this.#packing)) {
      if (length > 0) onBlock?.(size + length);
      size += length;
      yield this.#emit(isOwn(data) ? new Uint8Array(data.buffer) : join([data]));
    }
    const header = { ...opening, crc32, size, compressedSize: this.#position - start };
    this.#list(header, offset);
    yield this.#emit(join([dataDescriptor(header, wide)]));
  }

  /** Yields a part of another archive: an entry from its local header on, or what is before all. */
  async *addCopy(header: Header | undefined, bytes: AsyncIterable<Uint8Array>): Chunks {
    if (header) this.#list(header, this.#position);
    for await (const chunk of bytes) yield this.#emit(chunk);
  }

  /** Yields the directory, which makes the archive whole. */
  *finish(comment: Uint8Array = NOTHING): Generator<Uint8Array, void, undefined> {
    const start = this.#position;
    if (this.#records.length > 0) this.#pages.push(join(this.#records));
    for (const page of this.#pages) yield this.#emit(page);
    yield endRecords(this.#count, start, this.#position, comment);
  }

  #describe({ name, kind, mode, modified }: NewEntry, packed: Packed, flags: number): Header {
    const { method, encrypted } = packed;
    const times = timeFields(modified);
    const unixMode = TYPE_BITS[kind] | mode & ~TYPE_MASK;
    return {
      name: Buffer.from(name),
      madeBy: MADE_BY,
      version: encrypted ? 51 : 20,
      flags: flags | UTF8_FLAG | (encrypted ? ENCRYPTED_FLAG : 0),
      method: encrypted ? AES_METHOD : method,
      dosTime: toDosTime(modified, this.#utc),
      // The checksum would give away the content of a tiny file.
      crc32: encrypted ? 0 : packed.crc32,
      compressedSize: packed.parts.reduce((sum, { length }) => sum + length, 0),
      size: packed.size,
      extra: encrypted ? Buffer.concat([aesField(method), times]) : times,
      attributes: unixMode * 0x10000 + (kind === "folder" ? DOS_FOLDER : 0),
      textFlags: 0,
      comment: NOTHING,
    };
  }

  #list(header: Header, offset: number): void {
    this.#count++;
    if (this.#records.push(centralHeader(header, offset)) < PAGE) return;
    this.#pages.push(join(this.#records));
    this.#records = [];
  }

  #emit(bytes: Uint8Array): Uint8Array {
    this.#position += bytes.length;
    return bytes;
  }
}

/** Whether bytes fill their buffer, so that whoever keeps them keeps nothing else alive. */
function isOwn(bytes: Uint8Array): boolean {
  return bytes.length === bytes.buffer.byteLength;
}
