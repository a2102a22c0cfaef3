/**
 * Why a value left a `MemoryCache`.
 *
 * - `"expired"`: it was past its `ttl`, whichever call removed it.
 * - `"capacity"`: it was evicted to make room under `max` or `maxSize`.
 * - `"replaced"`: `set` stored another value under its key.
 * - `"deleted"`: `delete` or `deleteMatching` removed it.
 * - `"cleared"`: `clear` or `close` removed it.
 */
export type EvictionReason = "expired" | "capacity" | "replaced" | "deleted" | "cleared";

/**
 * Which entry a full cache evicts. `"recency"` evicts the least recently used (LRU). `"frequency"`
 * keeps the entries that are read again, so a scan of one-off keys does not flush them.
 */
export type EvictionPolicy = "recency" | "frequency";

/** Options for a `MemoryCache`. */
export interface MemoryCacheOptions<K, V> {
  /**
   * How long an entry lives after it is set, in milliseconds.
   *
   * @default {Infinity}
   */
  ttl?: number | undefined;
  /**
   * The most entries to keep. Memory is allocated as entries are added.
   *
   * @default {Infinity}
   */
  max?: number | undefined;
  /**
   * The largest total size of the entries, as `sizeOf` measures it. A single value above this is
   * not stored, and the key's old value is removed.
   *
   * @default {Infinity}
   */
  maxSize?: number | undefined;
  /** Gives the size of an entry, 0 or more, in the unit of `maxSize`. It is called on each write. */
  sizeOf?: ((value: V, key: K) => number) | undefined;
  /**
   * Which entry to evict when the cache is full.
   *
   * @default {"recency"}
   */
  eviction?: EvictionPolicy | undefined;
  /**
   * For this many milliseconds past `ttl`, `getOrLoad` returns the stale value at once and
   * refreshes it in the background.
   *
   * @default {0}
   */
  staleWhileRevalidate?: number | undefined;
  /**
   * For this many milliseconds past `ttl`, `getOrLoad` returns the stale value if its loader fails.
   *
   * @default {0}
   */
  staleIfError?: number | undefined;
  /**
   * The `loadTimeout` of each `getOrLoad` that gives none.
   *
   * @default {Infinity}
   */
  loadTimeout?: number | undefined;
  /** Called for each failed load that a stale value hid. An error from it is uncaught. */
  onError?: ((error: unknown, key: K) => void) | undefined;
  /**
   * The clock, in milliseconds. Pass `() => Date.now()` in a test whose fake timers do not move
   * `performance.now`. A step back counts as no time.
   *
   * @default {() => performance.now()}
   */
  now?: (() => number) | undefined;
  /**
   * How often a timer removes expired entries, in milliseconds, or `Infinity` for never. The timer
   * does not keep the process alive.
   *
   * Without this option, and in Cloudflare Workers, there is no timer. Expired entries are then
   * removed whenever a cache of 1,024 entries or more has doubled in size.
   */
  purgeInterval?: number | undefined;
  /**
   * Called for each value that leaves the cache. It is not called for a value that `take` or `swap`
   * returns, or that is set again under its key. The cache has already changed, and may be used
   * from here.
   *
   * An error from this function reaches the caller after all values have been reported. Several
   * errors come as an `AggregateError`. An error under the purge timer is uncaught.
   */
  onEvict?: ((key: K, value: V, reason: EvictionReason) => void) | undefined;
}

/** Options for reading a `MemoryCache`. */
export interface CacheReadOptions {
  /**
   * Also reads entries that have expired but are not yet removed, and leaves them in place.
   *
   * @default {false}
   */
  allowStale?: boolean | undefined;
}

/** What a `MemoryCache` has counted since it was created. */
export interface CacheStats {
  /** The calls of `get` and `getOrLoad` that found a value to return at once. */
  hits: number;
  /** The other calls of `get` and `getOrLoad`. */
  misses: number;
  /** The entries that were evicted to make room under `max` or `maxSize`. */
  evictions: number;
}
