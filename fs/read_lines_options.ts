/**
 * The options for reading lines from a file.
 *
 * @module
 */

import type { ReadTextSyncOptions } from "./read_text.ts";
import type { FsOptions } from "./types.ts";

/** Options for {@linkcode readLinesSync}. */
export interface ReadLinesSyncOptions<Bytes extends boolean = false>
  extends Pick<ReadTextSyncOptions, "encoding"> {
  /**
   * Whether to remove white space from both ends of each line.
   *
   * @default {false}
   */
  trim?: boolean | undefined;
  /**
   * Whether to leave out lines that are empty or all white space.
   *
   * @default {false}
   */
  skipBlank?: boolean | undefined;
  /** Leaves out lines that start with this, such as `"#"`, after any white space. */
  comment?: string | undefined;
  /**
   * How many times to go through the file. With `Infinity`, a pass that gives no line is the last.
   *
   * @default {1}
   */
  loops?: number | undefined;
  /**
   * The most lines to give, over all loops. Lines that are left out do not count.
   *
   * @default {Infinity}
   */
  limit?: number | undefined;
  /**
   * The greatest `length` of a line. A longer one is a `LimitError`, so that a file without line
   * breaks cannot fill the memory.
   *
   * @default {33_554_432}
   */
  maxLineLength?: number | undefined;
  /**
   * Whether to give each line as a `Uint8Array` of the file's own bytes, split at the bytes LF and
   * CR. Nothing is decoded or checked, and a byte-order mark stays.
   *
   * @default {false}
   */
  bytes?: Bytes | undefined;
}

/** Options for {@linkcode readLines}. */
export interface ReadLinesOptions<Bytes extends boolean = false>
  extends ReadLinesSyncOptions<Bytes>, FsOptions {}
