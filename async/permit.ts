/** What `acquire` of a `Semaphore`, `Mutex` or `KeyedMutex` gives. Hold it with `using`. */
export interface Permit {
  /** Gives the permit back. Further calls do nothing. */
  close(): void;
  /** The same as `close`. */
  [Symbol.dispose](): void;
}

/** Options for `run` and `acquire` of a `Semaphore`, `Mutex` or `KeyedMutex`. */
export interface PermitOptions {
  /**
   * Gives up the place in line, and rejects with the signal's reason. `run` also rejects at once if
   * its function has started, but the permit comes back only when that function has ended.
   */
  signal?: AbortSignal | undefined;
}
