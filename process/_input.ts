import { Buffer } from "node:buffer";
import { decodeText } from "../encoding/decode_text.ts";
import { LimitError } from "../errors/limit_error.ts";
import { checkLimit, checkObject, refuse } from "../internal/check.ts";
import { toEncoding } from "../internal/text_decoder.ts";
import type { ReadStdinSyncOptions } from "./types.ts";

/** What every message about standard input starts with, after "Cannot". */
export const ACTION = "read standard input";

/** Bytes that were taken from the system but given to no caller. The next read starts with them. */
let unread: Uint8Array[] = [];

/** One read of standard input, in progress. */
export class Input {
  /** Whether this read wants no more. Later chunks are kept for the next. */
  isComplete = false;
  readonly #chunks: Uint8Array[] = [];
  readonly #options: ReadStdinSyncOptions;
  readonly #maxBytes: number;
  #size = 0;

  constructor(options: ReadStdinSyncOptions) {
    checkObject(ACTION, "options", options);
    const { maxBytes = 512 * 1024 * 1024, endByte, encoding } = this.#options = options;
    checkLimit(ACTION, "maxBytes", this.#maxBytes = maxBytes, 0);
    toEncoding(ACTION, encoding);
    if (endByte !== undefined && !(Number.isInteger(endByte) && endByte >= 0 && endByte <= 255)) {
      refuse(ACTION, "endByte", "an integer from 0 to 255", endByte, "number");
    }
    const earlier = unread;
    unread = [];
    for (const chunk of earlier) this.add(chunk);
  }

  /** Takes a chunk, which the caller must not reuse. */
  add(chunk: Uint8Array): void {
    if (this.isComplete) return void unread.push(chunk);
    const { endByte } = this.#options;
    const end = endByte === undefined ? -1 : chunk.indexOf(endByte);
    if (end >= 0) {
      this.isComplete = true;
      unread.push(chunk.subarray(end + 1));
      chunk = chunk.subarray(0, end);
    }
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    if (this.#size > this.#maxBytes) this.isComplete = true;
  }

  /** Leaves what was read so far to the next read. */
  giveBack(): void {
    this.isComplete = true;
    unread = this.#chunks;
  }

  result(): string | Uint8Array {
    if (this.#size > this.#maxBytes) {
      const message = `Cannot ${ACTION}: it has more than ${this.#maxBytes} bytes`;
      throw new LimitError(message, { limit: this.#maxBytes, option: "maxBytes" });
    }
    const { bytes, encoding } = this.#options;
    const all = Buffer.concat(this.#chunks);
    // A small Buffer is a window on memory that other Buffers share.
    return bytes ? new Uint8Array(all) : decodeText(all, { encoding, file: "<stdin>" });
  }
}
