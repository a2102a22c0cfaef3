import { LimitError } from "../../errors/limit_error.ts";
import { detectEncoding, SAMPLE } from "../detect_encoding.ts";
import { findInvalidText } from "../find_invalid_text.ts";
import { createDecoder, type Decoder } from "../text_decoder.ts";
import { toByteText } from "./byte_text.ts";
import { createChunkDecoder } from "./chunk_decoder.ts";

/** Small enough that a chunk's text stays in the young generation, and in the processor's cache. */
const CHUNK = 64 * 1024;
const LF = 0x0a;
const CR = 0x0d;

/** What a {@linkcode LineSplitter} needs to know. */
export interface SplitPlan {
  /** The name for error messages. A stream has none. */
  file: string | undefined;
  encoding: string | undefined;
  /** Whether to skip decoding, and give one character for each byte. */
  bytes: boolean;
  maxLineLength: number;
}

/**
 * Turns the reads of one file into lines. Only bytes up to a line break are decoded, which needs no
 * state in the decoder, and so takes the runtime's fastest path.
 */
export class LineSplitter {
  /** What is wrong with the line after the last that `take` gave. */
  fault: Error | undefined;

  readonly #plan: SplitPlan;
  #buffer = new Uint8Array(2 * CHUNK);
  #filled = 0;
  /** No line break that can end a batch lies before this offset. */
  #searched = 0;
  #lineCount = 0;
  /** Whether the last line ended with CR, so that an LF after it is part of the same ending. */
  #afterCr = false;
  #encoding = "";
  /** The bytes in a code unit. */
  #width = 1;
  #decoder: Decoder | undefined;

  constructor(plan: SplitPlan) {
    this.#plan = plan;
    if (plan.bytes) this.#decoder = { decode: toByteText };
  }

  /** Where the next read goes. */
  space(): Uint8Array {
    if (this.#filled + CHUNK > this.#buffer.length) {
      const larger = new Uint8Array(2 * this.#buffer.length);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    return this.#buffer.subarray(this.#filled, this.#filled + CHUNK);
  }

  /** Gives the lines that a read of `count` bytes completes. A count of 0 is the end of the file. */
  take(count: number): string[] {
    this.#filled += count;
    // A read from a pipe may be shorter than a byte-order mark, and a stream's chunk any length.
    const needed = this.#plan.file === undefined && this.#plan.encoding === undefined ? SAMPLE : 4;
    if (this.#decoder === undefined && count > 0 && this.#filled < needed) return [];
    return this.flush(count === 0);
  }

  /** Whether complete lines are waiting for more bytes, which would help to detect the encoding. */
  get holdsLines(): boolean {
    return this.#decoder === undefined && this.#afterLastBreak(0, this.#filled) > 0;
  }

  /** Gives the complete lines. If the encoding is not yet known, the bytes so far decide it. */
  flush(isEnd = false): string[] {
    if (this.#decoder === undefined) this.#detect();
    if (this.#afterCr && this.#filled >= this.#width) {
      this.#afterCr = false;
      if (this.#unitAt(0) === LF) this.#discard(this.#width);
    }
    const end = isEnd ? this.#filled : this.#afterLastBreak(this.#searched, this.#filled);
    const lines = end === 0 ? [] : this.#split(end);
    if (end > 0) this.#afterCr = this.#unitAt(end - this.#width) === CR;
    this.#discard(end);
    this.#searched = Math.max(0, this.#filled - 4);
    // A character takes at most 4 bytes, so an endless line is refused before it fills the memory.
    if (this.#filled > 4 * (this.#plan.maxLineLength + 1)) this.fault ??= this.#tooLong();
    return lines;
  }

  #detect(): void {
    const head = this.#buffer.subarray(0, this.#filled);
    const { encoding, start } = detectEncoding(head, this.#plan.encoding, this.#plan.file);
    this.#encoding = encoding;
    if (encoding.startsWith("utf-16")) this.#width = 2;
    this.#decoder = createChunkDecoder(encoding);
    this.#discard(start);
  }

  #discard(count: number): void {
    if (count > 0) this.#buffer.copyWithin(0, count, this.#filled);
    this.#filled -= count;
  }

  /** The offset after the last line break between two offsets, or 0. */
  #afterLastBreak(from: number, to: number): number {
    const width = this.#width;
    for (let at = to - to % width - width; at >= from; at -= width) {
      const unit = this.#unitAt(at);
      if (unit === LF || unit === CR) return at + width;
    }
    return 0;
  }

  #unitAt(at: number): number {
    const first = this.#buffer[at]!;
    if (this.#width === 1) return first;
    const second = this.#buffer[at + 1]!;
    return this.#encoding === "utf-16be" ? first << 8 | second : second << 8 | first;
  }

  #split(end: number): string[] {
    const { maxLineLength } = this.#plan;
    const text = this.#decode(end);
    const lines = splitLines(text);
    const long = text.length > maxLineLength
      ? lines.findIndex((line) => line.length > maxLineLength)
      : -1;
    if (long >= 0) lines.length = long;
    this.#lineCount += lines.length;
    if (long >= 0) this.fault = this.#tooLong();
    return lines;
  }

  /** Decodes up to `end`, or up to the line that holds an invalid byte. */
  #decode(end: number): string {
    const bytes = this.#buffer.subarray(0, end);
    try {
      return this.#decoder!.decode(bytes);
    } catch (error) {
      const invalid = findInvalidText(bytes, this.#encoding, this.#plan.file, this.#lineCount + 1);
      if (invalid === undefined) throw error;
      this.fault = invalid.error;
      const valid = bytes.subarray(0, this.#afterLastBreak(0, invalid.offset));
      return createDecoder(this.#encoding).decode(valid);
    }
  }

  #tooLong(): LimitError {
    const { file, bytes, maxLineLength: limit } = this.#plan;
    const cause =
      `line ${this.#lineCount + 1} of ${file ?? "the stream"} is longer than ${limit} ` +
      (bytes ? "bytes" : "characters");
    return new LimitError(`Cannot read lines: ${cause}`, { limit, option: "maxLineLength" });
  }
}

/** Splits at LF, CRLF and CR. `indexOf` is several times as fast as a regular expression. */
function splitLines(text: string): string[] {
  const lines: string[] = [];
  const find = (mark: string, from: number): number => {
    const at = text.indexOf(mark, from);
    return at < 0 ? text.length : at;
  };
  for (let start = 0, lf = -1, cr = -1; start < text.length;) {
    if (lf < start) lf = find("\n", start);
    if (cr < start) cr = find("\r", start);
    const end = cr < lf ? cr : lf;
    lines.push(text.slice(start, end));
    start = lf === end + 1 ? end + 2 : end + 1;
  }
  return lines;
}
