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
  /** The time for the whole call, retries included; past it, a `TimeoutError`. Default: none. */
  timeout?: number | undefined;
  /**
   * How often to start again after a network fault, a cut body, or status 408, 429, 500, 502, 503
   * or 504. The wait is what `Retry-After` asks for, or else about 250 ms, doubling. Default: 0.
   */
  retries?: number | undefined;
  /**
   * The longest wait before a retry. If `Retry-After` asks for more, the download fails with that
   * response's `HttpError`. Default: a minute.
   */
  maxRetryDelay?: number | undefined;
  /**
   * The most bytes to take, after decompression; past it, a `LimitError`. Default: 512 MiB for
   * `download`, 128 MiB for `downloadToDataUri`, and no limit for a file.
   */
  maxBytes?: number | undefined;
  /** The SHA-256 digest that the body must have, in hex; otherwise, a `ValidationError`. */
  sha256?: string | undefined;
  /** Called when the body starts, and after each chunk. If it throws, the download fails. */
  onProgress?: ((progress: DownloadProgress) => void) | undefined;
  /** Passed to `fetch`: headers, method, and so on. */
  init?: RequestInit | undefined;
}
