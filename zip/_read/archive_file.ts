import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync } from "node:fs";
import { ParseError } from "../../errors/parse_error.ts";
import { refuse } from "../../internal/check.ts";
import { toPath } from "../../internal/system/to_path.ts";
import { isBlob, isBytes, MAX_SLICE } from "../_shared/data.ts";
import { quote } from "../_format/names.ts";
import { readAt } from "../_shared/read_at.ts";
import type { ZipSource } from "../types.ts";

/** Entries lie in order, so one read of this size serves many small ones. */
export const CHUNK = 256 * 1024;

type Origin = string | Uint8Array | Blob;

/** Checks the argument that gives an archive. */
export function toOrigin(action: string, name: string, source: ZipSource): Origin {
  if (typeof source === "string" || source instanceof URL) return toPath(action, name, source);
  if (isBytes(source)) return source;
  if (!isBlob(source)) refuse(action, name, "a path, a file: URL, a Uint8Array or a Blob", source);
  if (source.size > MAX_SLICE) {
    refuse(action, name, "a path, for an archive of 4 GiB or more", source.size, "number");
  }
  return source;
}

/** An open archive, on the disk or in memory. */
export class ArchiveFile {
  /** Completes "Cannot …" in messages. */
  readonly action: string;
  readonly size: number;
  readonly #origin: Origin;
  readonly #readAhead: number;
  readonly #readErrors = new Set<unknown>();
  #fd: number | undefined;
  #closed = false;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(action: string, origin: Origin, readAhead: number = CHUNK) {
    this.action = action;
    this.#origin = origin;
    this.#readAhead = readAhead;
    if (typeof origin !== "string") {
      this.size = isBytes(origin) ? origin.length : origin.size;
      return;
    }
    this.#fd = openSync(origin, "r");
    try {
      const stats = fstatSync(this.#fd);
      this.size = stats.size;
      // A folder can be opened, and only a read gives the system's error for it.
      if (stats.isDirectory()) readAt(this.#fd, origin, Buffer.alloc(1), 0);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Names the archive in a message. */
  get label(): string {
    return typeof this.#origin === "string" ? quote(this.#origin) : "the archive";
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

  #fetch(start: number, end: number): Buffer | Promise<Buffer> {
    const origin = this.#origin;
    if (typeof origin === "string") {
      return readAt(this.#fd!, origin, Buffer.allocUnsafe(end - start), start);
    }
    if (isBytes(origin)) return Buffer.from(origin.buffer, origin.byteOffset + start, end - start);
    return origin.slice(start, end).arrayBuffer().then((bytes) => Buffer.from(bytes));
  }

  /** Whether an error needs no explaining: it is a `fault`, or comes from the disk or the `Blob`. */
  isExplained(error: unknown): boolean {
    return error instanceof ParseError || this.#readErrors.has(error);
  }

  /** The error for a bad archive. It has no lines: the message gives none, and `column` the byte. */
  fault(reason: string, offset = 0, cause?: unknown): ParseError {
    const file = typeof this.#origin === "string" ? this.#origin : undefined;
    const place = { file, line: 1, column: Math.max(offset, 0) + 1 };
    const text = `Cannot ${this.action}: ${reason}`;
    const error = new ParseError(text, cause === undefined ? place : { ...place, cause });
    const message = file === undefined ? text : `${text} (${file})`;
    if (error.stack) error.stack = error.stack.replace(error.message, () => message);
    error.message = message;
    return error;
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    this.#closed = true;
    if (fd !== undefined) closeSync(fd);
  }
}
