import type { EvictionPolicy } from "../_memory/options.ts";
import type { CacheStore } from "../types.ts";

/** Options for the local copies that a `SharedCache` keeps in its process. */
export interface LocalCacheOptions {
  /**
   * The most copies to keep.
   *
   * @default {1000}
   */
  max?: number | undefined;
  /**
   * Which entry to evict when `max` is reached.
   *
   * @default {"recency"}
   */
  eviction?: EvictionPolicy | undefined;
  /**
   * How long a copy lives, in milliseconds. A copy can be stale for this long if its invalidation
   * message does not arrive.
   *
   * @default {5000}
   */
  ttl?: number | undefined;
}

/** Options for a `SharedCache`. */
export interface SharedCacheOptions {
  /**
   * Where the entries are kept, such as `redisStore(client)`.
   *
   * @default {memoryStore()}
   */
  store?: CacheStore | undefined;
  /**
   * How long an entry lives after it is set, in milliseconds.
   *
   * @default {Infinity}
   */
  ttl?: number | undefined;
  /**
   * Text that is put in front of every key, such as `"users:"`.
   *
   * @default {""}
   */
  prefix?: string | undefined;
  /**
   * How long each request to the store may take, in milliseconds. Then the call rejects with a
   * `TimeoutError`. A loader's own time does not count.
   *
   * @default {5000}
   */
  timeout?: number | undefined;
  /**
   * Also keeps copies of fresh values in this process, so that a read needs no request. On Redis, a
   * write by any process invalidates the copies of its key. No copies are kept while the connection
   * for invalidations is down.
   */
  local?: LocalCacheOptions | undefined;
  /**
   * Makes only one process load a missing key. The others wait for it, and one of them takes over
   * after `loadTimeout`.
   *
   * @default {false}
   */
  singleLoad?: boolean | undefined;
  /**
   * The `loadTimeout` of each `getOrLoad` that gives none.
   *
   * @default {singleLoad ? 30000 : Infinity}
   */
  loadTimeout?: number | undefined;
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
   * Treats a failing store or a damaged entry as a miss. After one timeout, reads skip the store
   * until it answers again. Writes still reject.
   *
   * @default {false}
   */
  failOpen?: boolean | undefined;
  /**
   * Called for each failure that no caller sees:
   *
   * - a failed background refresh
   * - a failed load that a stale value hid
   * - a store failure or a damaged entry under `failOpen`
   * - the loss of the connection for `local`
   *
   * `key` is given if the failure concerns one key. An error from this function is uncaught.
   */
  onError?: ((error: unknown, key: string | undefined) => void) | undefined;
  /**
   * Replaces the clock for `ttl`, the stale options and local copies, as a test needs. It gives
   * milliseconds. Entries then carry their expiry by this clock, so all caches that share a store
   * need the same one.
   *
   * `timeout` and `loadTimeout` still run on timers. A store that you pass also expires entries by
   * its own clock.
   *
   * @default {() => Date.now()}
   */
  now?: (() => number) | undefined;
}
