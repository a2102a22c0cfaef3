/**
 * Caches: one in memory with a size limit and lifetimes, memoization on top of it, and one for
 * JSON values that can move to Redis or SQLite.
 *
 * ```ts
 * import { MemoryCache } from "@haversack/util/cache";
 * import assert from "node:assert/strict";
 *
 * const cache = new MemoryCache<string, number>({ max: 1000, ttl: 60_000 });
 * let loads = 0;
 * const load = () => Promise.resolve(++loads);
 * await Promise.all([cache.getOrLoad("rate", load), cache.getOrLoad("rate", load)]);
 * assert.equal(loads, 1);
 * ```
 *
 * @module
 */

export * from "./memoize.ts";
export * from "./memory_cache.ts";
export * from "./memory_store.ts";
export * from "./shared_cache.ts";
export * from "./types.ts";
