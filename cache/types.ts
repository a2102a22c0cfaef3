/** Options for storing one entry. */
export interface CacheSetOptions {
  /** How long the entry lives, in milliseconds; 0 is no time at all. Default: the cache's `ttl`. */
  ttl?: number | undefined;
}

/** Options for a cache call that waits. */
export interface CacheWaitOptions {
  /** Ends this call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Fetches the value of a key that a cache lacks. `signal` aborts once every caller that waits for
 * the value has aborted.
 */
export type CacheLoader<K, V> = (key: K, signal: AbortSignal) => V | PromiseLike<V>;

/**
 * Where a {@linkcode SharedCache} keeps its text. Each call is atomic, and calls take effect in the
 * order in which they are made. `undefined` stands for a key that is absent or has expired. A `ttl`
 * is a positive whole number of milliseconds, or `Infinity`.
 */
export interface CacheStore {
  /** Resolves to the text under a key. */
  get(key: string): Promise<string | undefined>;
  /** Stores text under a key. */
  set(key: string, text: string, ttl: number): Promise<void>;
  /** Removes a key, and resolves to the text that it held. */
  delete(key: string): Promise<string | undefined>;
  /**
   * Stores `text`, or removes the key for `undefined`, but only if the key holds `expected`. Either
   * way it resolves to the text that the key held before.
   */
  compareAndSet(
    key: string,
    expected: string | undefined,
    text: string | undefined,
    ttl: number,
  ): Promise<string | undefined>;
}
