/**
 * The options for reading standard input.
 *
 * @module
 */

/** Options for {@linkcode readStdinSync}. */
export interface ReadStdinSyncOptions<Bytes extends boolean = boolean> {
  /**
   * The encoding of input that has no byte-order mark, such as `"windows-1252"`. By default UTF-8,
   * or UTF-16 where the pattern of NUL bytes shows it.
   */
  encoding?: string | undefined;
  /**
   * Whether to give the bytes as they are, in place of text.
   *
   * @default {false}
   */
  bytes?: Bytes | undefined;
  /**
   * Stops at this byte, such as `0x04`, without waiting for the input to end. The byte is dropped,
   * and what follows it goes to the next call of `readStdin` or `readStdinSync`.
   */
  endByte?: number | undefined;
  /**
   * The most bytes to read, 512 MiB by default. More input is a `LimitError`.
   *
   * @default {536_870_912}
   */
  maxBytes?: number | undefined;
}

/** Options for {@linkcode readStdin}. */
export interface ReadStdinOptions<Bytes extends boolean = boolean>
  extends ReadStdinSyncOptions<Bytes> {
  /** Stops the wait. What has been read by then goes to the next call. */
  signal?: AbortSignal | undefined;
}
