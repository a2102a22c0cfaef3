/**
 * The sources and options that the stream functions share.
 *
 * @module
 */

/** A web stream, a Node stream or any async iterable, of bytes or of text to encode as UTF-8. */
export type ByteSource = ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

/** Options for {@linkcode readAll} and {@linkcode pipeToFile}. */
export interface StreamOptions {
  /**
   * The longest stream, in bytes. A longer one is a `LimitError`. The default is 512 MiB for
   * `readAll`, and no limit for `pipeToFile`.
   *
   * @default {536_870_912 | Infinity}
   */
  maxBytes?: number | undefined;
  /** Stops reading, closes the stream, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}
