import { checkObject } from "../internal/check.ts";
import { MemoryCache } from "./memory_cache.ts";
import type { CacheStore } from "./types.ts";

/** Options for {@linkcode memoryStore}. */
export interface MemoryStoreOptions {
  /**
   * The most keys to keep, those being loaded included; the least recently used goes first.
   * Default: `Infinity`.
   */
  max?: number | undefined;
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
 * @param options The size limit.
 * @returns A store that needs no closing.
 */
export function memoryStore(options: MemoryStoreOptions = {}): CacheStore {
  checkObject("create a store", "options", options);
  const cache = new MemoryCache<string, string>({ max: options.max });
  return {
    get: (key) => Promise.resolve(cache.get(key)),
    set: (key, text, ttl) => Promise.resolve(void cache.set(key, text, { ttl })),
    delete: (key) => Promise.resolve(cache.take(key)),
    compareAndSet(key, expected, text, ttl) {
      const held = cache.get(key);
      if (held === expected) {
        if (text === undefined) cache.delete(key);
        else cache.set(key, text, { ttl });
      }
      return Promise.resolve(held);
    },
  };
}
