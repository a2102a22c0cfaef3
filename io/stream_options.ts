/** A web stream, a Node stream or any async iterable, of bytes or of text to encode as UTF-8. */
export type ByteSource = ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

/** Options for {@linkcode readAll} and {@linkcode pipeToFile}. */
export interface StreamOptions {
  /**
   * The most bytes to take; past it, a `LimitError`. Default: 512 MiB for `readAll`, and no limit
   * for `pipeToFile`.
   */
  maxBytes?: number | undefined;
  /** Stops reading, closes the stream, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}
