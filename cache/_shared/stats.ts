/** What a `SharedCache` has counted since it was created. It covers that instance only. */
export interface SharedCacheStats {
  /**
   * The reads that found a value, in the store or in a local copy. A read is a call of `get` or
   * `getOrLoad`, or one key of `getMany`. A value served under `staleWhileRevalidate` is a hit.
   */
  hits: number;
  /** The part of `hits` that a local copy answered. */
  localHits: number;
  /** The reads that found no value, or that skipped a failing store under `failOpen`. */
  misses: number;
  /** The calls of a loader, including background refreshes. */
  loads: number;
  /**
   * The failed loads, failed store requests, damaged entries and lost invalidation connections,
   * whether a caller or `onError` received the error. An abort does not count.
   */
  errors: number;
}
