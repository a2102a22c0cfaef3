/**
 * The in-process store of a `SharedCache`.
 *
 * @module
 */

import { checkObject } from "../internal/check.ts";
import { clockOf } from "../internal/clock.ts";
import { Watchers } from "./_watchers.ts";
import { type EvictionPolicy, MemoryCache } from "./memory_cache.ts";
import type { CacheStore, CacheStoreItem } from "./types.ts";

/** Options for {@linkcode memoryStore}. */
export interface MemoryStoreOptions {
  /**
   * The most keys to keep. Tags and keys that are being loaded count too.
   *
   * @default {Infinity}
   */
  max?: number | undefined;
  /**
   * Which entry to evict when `max` is reached.
   *
   * @default {"recency"}
   */
  eviction?: EvictionPolicy | undefined;
  /**
   * The clock, in milliseconds. Pass `() => Date.now()` in a test whose fake timers do not move
   * `performance.now`. A step back counts as no time.
   *
   * @default {() => performance.now()}
   */
  now?: (() => number) | undefined;
}

/**
 * Creates the in-process store that a {@linkcode SharedCache} uses by default. Call it yourself to
 * bound its size, or to share it between caches.
 *
 * @example
 * ```ts
 * import { memoryStore, SharedCache } from "@haversack/util/cache";
 * import assert from "node:assert/strict";
 *
 * await using cache = new SharedCache<number>({ store: memoryStore({ max: 1 }) });
 * await cache.set("a", 1);
 * await cache.set("b", 2);
 * assert.equal(await cache.get("a"), undefined);
 * ```
 *
 * @param options The size limit, the eviction policy and the clock.
 * @returns A store that needs no closing.
 * @throws {TypeError | RangeError} If an option is invalid.
 */
export function memoryStore(options: MemoryStoreOptions = {}): CacheStore {
  checkObject("create a store", "options", options);
  const { max, eviction } = options;
  const now = clockOf("create a store", options.now);
  const cache = new MemoryCache<string, { text: string; expiry: number }>({ max, eviction, now });
  const watchers = new Watchers();
  const read = (key: string): CacheStoreItem | undefined => {
    const held = cache.get(key);
    return held && { text: held.text, ttl: held.expiry - now() };
  };
  const write = (key: string, text: string, ttl: number): void =>
    void cache.set(key, { text, expiry: now() + ttl }, { ttl });
  return {
    get: (key) => Promise.resolve(cache.get(key)?.text),
    getMany: (keys) => Promise.resolve(new Map(keys.map((key) => [key, read(key)]))),
    set(key, text, ttl) {
      watchers.changed(key);
      return Promise.resolve(write(key, text, ttl));
    },
    delete(key) {
      watchers.changed(key);
      return Promise.resolve(cache.take(key)?.text);
    },
    compareAndSet(key, expected, text, ttl) {
      const held = cache.peek(key)?.text;
      if (held === expected) {
        if (text === undefined) cache.delete(key);
        else write(key, text, ttl);
      }
      return Promise.resolve(held);
    },
    clear(prefix) {
      watchers.cleared(prefix);
      cache.deleteMatching((key) => key.startsWith(prefix));
      return Promise.resolve(undefined);
    },
    watch: watchers.watch,
  };
}
