/**
 * The types that `Semaphore`, `Mutex` and `KeyedMutex` share.
 *
 * @module
 */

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
   * Ends the wait, and rejects with the signal's reason. `run` also rejects at once if its function
   * has started, but it keeps the permit until that function ends.
   */
  signal?: AbortSignal | undefined;
}
