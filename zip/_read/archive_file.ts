import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync } from "node:fs";
import { ParseError } from "../../errors/parse_error.ts";
import { quote } from "../_format/names.ts";
import { ENTRY_SIGNATURE } from "../_format/records.ts";
import { isBlob, isBytes } from "../_shared/data.ts";
import { readAt } from "../_shared/descriptors.ts";

/** Entries lie in order, so one read of this size serves many small ones. */
export const CHUNK = 256 * 1024;

/** An open file. An `ArchiveFile` that is given one closes it. */
interface Descriptor {
  readonly fd: number;
  readonly path: string;
}

/** An open archive, on the disk or in memory. */
export class ArchiveFile {
  /** Completes "Cannot …" in messages. */
  readonly action: string;
  readonly size: number;
  /** Unset unless the caller gave a path. */
  readonly #path: string | undefined;
  readonly #origin: Descriptor | Uint8Array | Blob;
  readonly #readAhead: number;
  readonly #readErrors = new Set<unknown>();
  #closed = false;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(
    action: string,
    origin: string | Descriptor | Uint8Array | Blob,
    readAhead: number = CHUNK,
  ) {
    this.action = action;
    this.#readAhead = readAhead;
    this.#path = typeof origin === "string" ? origin : undefined;
    this.#origin = typeof origin === "string"
      ? { fd: openSync(origin, "r"), path: origin }
      : origin;
    if (isBytes(this.#origin) || isBlob(this.#origin)) {
      this.size = isBytes(this.#origin) ? this.#origin.length : this.#origin.size;
      return;
    }
    const { fd, path } = this.#origin;
    try {
      const stats = fstatSync(fd);
      this.size = stats.size;
      // A folder can be opened, and only a read gives the system's error for it.
      if (stats.isDirectory()) readAt(fd, path, Buffer.alloc(1), 0);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Names the archive in a message. */
  get label(): string {
    return this.#path === undefined ? "the archive" : quote(this.#path);
  }

  /** Gives the bytes of a range, fewer if the archive ends first. They must not be changed. */
  async read(offset: number, length: number): Promise<Buffer> {
    // A stream may ask once more after its consumer has failed.
    if (this.#closed || offset < 0 || offset >= this.size) return Buffer.alloc(0);
    const start = offset - this.#windowStart;
    if (start >= 0 && start + length <= this.#window.length) {
      return this.#window.subarray(start, start + length);
    }
    try {
      const end = Math.min(offset + Math.max(length, this.#readAhead), this.size);
      this.#window = await this.#fetch(offset, end);
      this.#windowStart = offset;
      return this.#window.subarray(0, length);
    } catch (error) {
      this.#readErrors.add(error);
      throw error;
    }
  }

  /** Yields the bytes from `start` to `end`. */
  async *readRange(start: number, end: number): AsyncGenerator<Uint8Array, void, undefined> {
    for (let at = start; at < end; at += CHUNK) {
      const length = Math.min(CHUNK, end - at);
      const bytes = await this.read(at, length);
      if (bytes.length < length) throw this.fault("the archive changed while being read", at);
      yield bytes;
    }
  }

  /** The first of `positions` at which a record with this signature starts. */
  async find(signature: number, ...positions: number[]): Promise<number | undefined> {
    for (const position of positions) {
      const bytes = await this.read(position, 4);
      if (bytes.length === 4 && bytes.readUInt32LE() === signature) return position;
    }
  }

  async startsWithEntry(): Promise<boolean> {
    return await this.find(ENTRY_SIGNATURE, 0) === 0;
  }

  #fetch(start: number, end: number): Buffer | Promise<Buffer> {
    const origin = this.#origin;
    if (isBytes(origin)) return Buffer.from(origin.buffer, origin.byteOffset + start, end - start);
    if (!isBlob(origin)) {
      return readAt(origin.fd, origin.path, Buffer.allocUnsafe(end - start), start);
    }
    return origin.slice(start, end).arrayBuffer().then((bytes) => Buffer.from(bytes));
  }

  /** Whether an error needs no explaining: it is a `fault`, or comes from the disk or the `Blob`. */
  isExplained(error: unknown): boolean {
    return error instanceof ParseError || this.#readErrors.has(error);
  }

  /** The error for a bad archive. Its `line` is 1, and its `column` is the byte at fault. */
  fault(reason: string, offset = 0, cause?: unknown): ParseError {
    const file = this.#path;
    const place = { file, line: 1, column: Math.max(offset, 0) + 1 };
    const text = `Cannot ${this.action}: ${reason}`;
    const error = new ParseError(text, cause === undefined ? place : { ...place, cause });
    const message = file === undefined ? text : `${text} (${file})`;
    if (error.stack) error.stack = error.stack.replace(error.message, () => message);
    error.message = message;
    return error;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    if (!isBytes(this.#origin) && !isBlob(this.#origin)) closeSync(this.#origin.fd);
  }
}
