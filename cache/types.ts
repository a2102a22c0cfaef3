/**
 * The types that the caches share, and the interface of a cache store.
 *
 * @module
 */

/** Options for storing one entry. */
export interface CacheSetOptions {
  /**
   * How long the entry lives, in milliseconds. With 0 it expires at once. The default is the
   * cache's `ttl`.
   */
  ttl?: number | undefined;
}

/** Options for a cache call that waits. */
export interface CacheWaitOptions {
  /** Ends this call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** Options for `getOrLoad`. `V` is what its loader gives. */
export interface CacheLoadOptions<V> extends CacheWaitOptions {
  /**
   * How long the entry lives, in milliseconds, or a function that gives that for the loaded value.
   * The default is the cache's `ttl`.
   */
  ttl?: number | ((value: V) => number) | undefined;
  /**
   * How long the loader may take, in milliseconds. Then its signal aborts, and the load fails with
   * a `TimeoutError`. The default is the cache's `loadTimeout`.
   */
  loadTimeout?: number | undefined;
}

/** Options for storing an entry of a {@linkcode SharedCache}. */
export interface CacheTagOptions {
  /**
   * The groups that the entry belongs to, for `deleteTag`. They are stored with the value, so a hit
   * in `getOrLoad` does not add them to the existing entry.
   *
   * @default {[]}
   */
  tags?: readonly string[] | undefined;
}

/**
 * Fetches the value of a key that a cache lacks. `signal` aborts once every caller that waits for
 * the value has aborted, or at `loadTimeout`.
 */
export type CacheLoader<K, V> = (key: K, signal: AbortSignal) => V | PromiseLike<V>;

/** What a {@linkcode CacheStore} holds under a key. */
export interface CacheStoreItem {
  /** The stored text. */
  text: string;
  /** The milliseconds that it has left, or `Infinity`. */
  ttl: number;
}

/** Receives the changes in a {@linkcode CacheStore}. */
export interface CacheStoreWatcher {
  /** A key was set or deleted. `undefined` stands for any key. */
  onChange(key: string | undefined): void;
  /** Changes are reported from here on. */
  onReady(): void;
  /** Changes may go unreported until the next `onReady`. */
  onLost(error: unknown): void;
}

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
  /**
   * Reads several keys in one round trip. An absent key maps to `undefined`.
   *
   * The result may also hold the tags that the entries name, under `tagPrefix`, which saves the
   * cache a second round trip. Without this method, the cache calls `get` for each key.
   */
  getMany?(
    keys: readonly string[],
    tagPrefix: string,
  ): Promise<ReadonlyMap<string, CacheStoreItem | undefined>>;
  /**
   * Removes some or all of the keys that start with `prefix`. Resolves to `undefined` when it is
   * done, and otherwise to the `cursor` for the next call. Without this method, `clear` rejects.
   */
  clear?(prefix: string, cursor: string | undefined): Promise<string | undefined>;
  /**
   * Reports each `set`, `delete` and `clear` of keys that start with `prefix`, and returns the
   * function that stops the reports.
   *
   * Report a change that is made through this store object as soon as its method is called. Without
   * this method, a local copy can be stale for up to `local.ttl`.
   */
  watch?(prefix: string, watcher: CacheStoreWatcher): () => void;
}
