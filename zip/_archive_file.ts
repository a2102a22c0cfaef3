import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { ParseError } from "../errors/parse_error.ts";
import { withPath } from "../internal/system/system_error.ts";

/** Entries lie in order, so one read of this size serves many small ones. */
const WINDOW = 256 * 1024;

/** Fills `buffer` from a file, and returns the part that was filled before the file ended. */
export function readAt(fd: number, path: string, buffer: Buffer, position: number): Buffer {
  let filled = 0;
  try {
    while (filled < buffer.length) {
      const count = readSync(fd, buffer, filled, buffer.length - filled, position + filled);
      if (count === 0) break;
      filled += count;
    }
  } catch (error) {
    throw withPath(error, path);
  }
  return buffer.subarray(0, filled);
}

/** An open archive. */
export class ArchiveFile {
  /** Completes "Cannot …" in messages. */
  readonly action: string;
  readonly path: string;
  readonly size: number;
  #fd: number | undefined;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(action: string, path: string) {
    this.action = action;
    this.path = path;
    this.#fd = openSync(path, "r");
    try {
      const stats = fstatSync(this.#fd);
      this.size = stats.size;
      // A folder can be opened, and only a read gives the system's error for it.
      if (stats.isDirectory()) readAt(this.#fd, path, Buffer.alloc(1), 0);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Gives the bytes of a range, fewer if the file ends first. They are never changed later. */
  read(offset: number, length: number): Buffer {
    // A stream may ask once more after its consumer has failed.
    if (this.#fd === undefined || offset < 0 || offset >= this.size) return Buffer.alloc(0);
    const start = offset - this.#windowStart;
    if (start >= 0 && start + length <= this.#window.length) {
      return this.#window.subarray(start, start + length);
    }
    const buffer = Buffer.allocUnsafe(Math.min(Math.max(length, WINDOW), this.size - offset));
    this.#window = readAt(this.#fd, this.path, buffer, offset);
    this.#windowStart = offset;
    return this.#window.subarray(0, length);
  }

  /** The error for a bad archive. It has no lines, so the column is the byte at fault. */
  fault(reason: string, offset = 0, cause?: unknown): ParseError {
    const place = { file: this.path, line: 1, column: Math.max(offset, 0) + 1 };
    const options = cause === undefined ? place : { ...place, cause };
    return new ParseError(`Cannot ${this.action}: ${reason}`, options);
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    if (fd !== undefined) closeSync(fd);
  }
}
