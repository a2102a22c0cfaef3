/**
 * The options for file locks.
 *
 * @module
 */

/** Options for {@linkcode withFileLock} and {@linkcode updateJson}. */
export interface FileLockOptions {
  /** Stops the wait for the lock. A function that has started keeps the lock until it ends. */
  signal?: AbortSignal | undefined;
  /**
   * The longest wait for the lock; past it, a `TimeoutError`. With 0, the call tries once.
   *
   * @default {Infinity}
   */
  timeout?: number | undefined;
  /**
   * How long a holder may go without a heartbeat before it counts as dead, if this process cannot
   * identify it, as in another container or on another machine. A holder sends a heartbeat each
   * second while its event loop runs. At least 2,000.
   *
   * @default {15_000}
   */
  staleAfter?: number | undefined;
}
