import { Buffer } from "node:buffer";
import type { Stats } from "node:fs";
import { LimitError } from "../errors/limit_error.ts";

/** The first buffer for a pipe or a file of `/proc`, which tell no size. */
const FIRST_GUESS = 64 * 1024;
/** The most bytes between two looks at a signal. */
const LARGEST_READ = 4 * 1024 * 1024;

/** Gathers the reads of one file, which may be synchronous or not, within a limit. */
export class FileBuffer {
  readonly #file: string;
  readonly #maxBytes: number;
  /** 0 where it is not known. */
  readonly #size: number;
  #buffer: Uint8Array;
  #filled = 0;
  #ended = false;

  constructor(file: string, stats: Stats, maxBytes: number) {
    this.#file = file;
    this.#maxBytes = maxBytes;
    this.#size = stats.isFile() ? stats.size : 0;
    this.#check(this.#size);
    this.#buffer = Buffer.allocUnsafe(this.#size || FIRST_GUESS);
  }

  /** All that was read. */
  get bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.#filled);
  }

  /** Where the next read goes, or `undefined` at the end of the file. */
  space(): Uint8Array | undefined {
    if (this.#ended) return undefined;
    if (this.#filled === this.#buffer.length) {
      const larger = Buffer.allocUnsafe(Math.min(2 * this.#filled, this.#maxBytes + 1));
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    return this.#buffer.subarray(this.#filled, this.#filled + LARGEST_READ);
  }

  /** Takes in a read of `count` bytes. */
  take(count: number): void {
    this.#check(this.#filled += count);
    this.#ended = count === 0 || this.#filled === this.#size;
  }

  #check(length: number): void {
    const limit = this.#maxBytes;
    if (length <= limit) return;
    const message = `Cannot read text: ${this.#file} is larger than ${limit} bytes`;
    throw new LimitError(message, { limit, option: "maxBytes" });
  }
}
