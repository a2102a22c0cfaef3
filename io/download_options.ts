/**
 * The options that all downloads share.
 *
 * @module
 */

/** How far a download has come. */
export interface DownloadProgress {
  /** The bytes so far. It starts again from 0 after a retry, unless that resumes. */
  loaded: number;
  /** The bytes in all. It is missing where the server does not say, or compresses the body. */
  total?: number;
}

/** Options for {@linkcode download} and the other ways to download. */
export interface DownloadOptions {
  /** Stops the download, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /**
   * The milliseconds for the whole call, retries included. After that, it fails with a
   * `TimeoutError`. Node's `fetch` also gives up after 300 seconds of silence.
   *
   * @default {Infinity}
   */
  timeout?: number | undefined;
  /**
   * How often to try again after a network failure, a cut body, status 408, 429, 500, 502, 503 or
   * 504, or a 202 to a `GET` that brings no file. The wait is what `Retry-After` asks for. Without
   * that header it starts at about 250 ms, and doubles.
   *
   * @default {0}
   */
  retries?: number | undefined;
  /**
   * The longest wait before a retry, in milliseconds. If `Retry-After` asks for more, the download
   * fails with that response's `HttpError`.
   *
   * @default {60_000}
   */
  maxRetryDelay?: number | undefined;
  /**
   * The largest body, in bytes after decompression. A larger one is a `LimitError`. The default is
   * 512 MiB for `download`, 128 MiB for `downloadToDataUri`, and no limit for a file.
   *
   * @default {536_870_912 | 134_217_728 | Infinity}
   */
  maxBytes?: number | undefined;
  /** The SHA-256 digest that the body must have, in hex. A mismatch is a `ValidationError`. */
  sha256?: string | undefined;
  /** Called when the body starts, and after each chunk. If it throws, the download fails. */
  onProgress?: ((progress: DownloadProgress) => void) | undefined;
  /** Passed to `fetch`: headers, method, and so on. */
  init?: RequestInit | undefined;
}
