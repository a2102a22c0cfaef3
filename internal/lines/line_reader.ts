import { checkLimit, checkObject, refuse } from "../check.ts";
import { toEncoding } from "../text_decoder.ts";
import { fromByteText, toByteText } from "./byte_text.ts";
import { LineSplitter, type SplitPlan } from "./line_splitter.ts";

/** The options that `readLines` and `streamLines` share. They are documented there. */
export interface LineOptions {
  encoding?: string | undefined;
  trim?: boolean | undefined;
  skipBlank?: boolean | undefined;
  comment?: string | undefined;
  loops?: number | undefined;
  limit?: number | undefined;
  maxLineLength?: number | undefined;
  bytes?: boolean | undefined;
}

/**
 * Applies the options to the lines of a file or a stream. The caller does the reading: it fills
 * `space()`, and passes the count to `take()`. A lap is one pass over the input.
 */
export class LineReader {
  readonly #plan: SplitPlan;
  readonly #select: ((lines: string[]) => string[]) | undefined;
  #lapsLeft: number;
  #linesLeft: number;
  #splitter: LineSplitter | undefined;
  #lapEnded = false;
  #lapIsEmpty = false;

  constructor(action: string, file: string | undefined, options: LineOptions) {
    checkObject(action, "options", options);
    const { loops = 1, limit = Infinity, maxLineLength = 2 ** 25, bytes = false } = options;
    checkLimit(action, "loops", loops, 0);
    checkLimit(action, "limit", limit, 0);
    checkLimit(action, "maxLineLength", maxLineLength, 1);
    const encoding = toEncoding(action, options.encoding);
    if (bytes && encoding) refuse(action, "encoding", 'left out with "bytes"', options.encoding);
    this.#plan = { file, encoding, bytes, maxLineLength };
    this.#select = selector(action, options);
    this.#lapsLeft = loops;
    this.#linesLeft = limit;
  }

  /** Begins a pass over the file, if another is due. One that gave nothing is the last. */
  startLap(): boolean {
    if (this.#lapIsEmpty || this.#linesLeft === 0 || this.#lapsLeft-- === 0) return false;
    this.#splitter = new LineSplitter(this.#plan);
    this.#lapEnded = false;
    this.#lapIsEmpty = true;
    return true;
  }

  /** Where the next read goes, or `undefined` once the lap is over. Throws for a bad next line. */
  space(): Uint8Array | undefined {
    if (this.#linesLeft === 0) return undefined;
    if (this.#splitter!.fault) throw this.#splitter!.fault;
    return this.#lapEnded ? undefined : this.#splitter!.space();
  }

  /** Gives the wanted lines that a read of `count` bytes completes. */
  take(count: number): (string | Uint8Array)[] {
    this.#lapEnded = count === 0;
    return this.#pick(this.#splitter!.take(count));
  }

  /** The standard name of the encoding that the options give, if any. */
  get encoding(): string | undefined {
    return this.#plan.encoding;
  }

  /** Whether complete lines are waiting for more bytes, which would help to detect the encoding. */
  get holdsLines(): boolean {
    return this.#splitter!.holdsLines;
  }

  /** Gives those lines without waiting any longer. */
  flush(): (string | Uint8Array)[] {
    return this.#pick(this.#splitter!.flush());
  }

  #pick(lines: string[]): (string | Uint8Array)[] {
    if (this.#select) lines = this.#select(lines);
    if (lines.length > this.#linesLeft) lines.length = this.#linesLeft;
    this.#linesLeft -= lines.length;
    if (lines.length > 0) this.#lapIsEmpty = false;
    if (!this.#plan.bytes) return lines;
    return lines.map(fromByteText);
  }
}

function selector(
  action: string,
  options: LineOptions,
): ((lines: string[]) => string[]) | undefined {
  const { trim, skipBlank, comment, bytes } = options;
  if (comment !== undefined && (typeof comment !== "string" || comment.trim() === "")) {
    refuse(action, "comment", 'a prefix such as "#"', comment, "string");
  }
  if (!trim && !skipBlank && comment === undefined) return undefined;
  const mark = comment?.trimStart();
  const prefix = mark && bytes ? toByteText(new TextEncoder().encode(mark)) : mark;
  return (lines) => {
    const kept: string[] = [];
    for (const line of lines) {
      const trimmed = bytes ? trimAscii(line) : line.trim();
      const isSkipped = trimmed === ""
        ? skipBlank
        : prefix && line.startsWith(prefix, line.indexOf(trimmed[0]!));
      if (!isSkipped) kept.push(trim ? trimmed : line);
    }
    return kept;
  };
}

/** `trim` would also take the byte 0xA0, which ends letters such as "à" in UTF-8. */
function trimAscii(line: string): string {
  let start = 0, end = line.length;
  while (start < end && " \t\v\f".includes(line[start]!)) start++;
  while (start < end && " \t\v\f".includes(line[end - 1]!)) end--;
  return line.slice(start, end);
}
