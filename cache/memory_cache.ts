/**
 * An in-memory cache with a size limit, expiry and shared loads.
 *
 * @module
 */

import { checkBoolean, checkFunction, checkObject, refuse } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { isWorkerd } from "../internal/timer.ts";
import { type LoadControl, Loads } from "./_loads.ts";
import { Entries } from "./_memory/entries.ts";
import type {
  CacheReadOptions,
  CacheStats,
  EvictionPolicy,
  EvictionReason,
  MemoryCacheOptions,
} from "./_memory/options.ts";
import { startPurging } from "./_purge_timer.ts";
import { type Report, reporterOf } from "./_reporter.ts";
import { runLoader } from "./_run_loader.ts";
import {
  checkPositiveDuration,
  loadTimeoutOf,
  loadTtlOf,
  type StaleWindows,
  staleWindowsOf,
  ttlFor,
  ttlOf,
} from "./_ttl.ts";
import type { CacheLoader, CacheLoadOptions, CacheSetOptions, CacheWaitOptions } from "./types.ts";

export type { CacheReadOptions, CacheStats, EvictionPolicy, EvictionReason, MemoryCacheOptions };

/**
 * An in-memory cache with a size limit and expiry. By default it evicts the least recently used
 * entry when it is full.
 *
 * Keys compare as in a `Map`. Values are not copied. Expiry uses a monotonic clock, so a change of
 * the system's date does not affect it.
 *
 * @example
 * ```ts
 * import { MemoryCache } from "@haversack/util/cache";
 * import assert from "node:assert/strict";
 *
 * using cache = new MemoryCache<string, number>({ max: 2, ttl: 60_000 });
 * cache.set("a", 1).set("b", 2);
 * assert.equal(cache.get("a"), 1);
 * assert.equal(await cache.getOrLoad("three", (key) => key.length), 5);
 * assert.deepEqual(cache.keys(), ["a", "three"]);
 * ```
 */
export class MemoryCache<K = string, V = unknown> implements Iterable<[K, V]>, Disposable {
  readonly #entries: Entries<K, V>;
  readonly #loads = new Loads<K, V>();
  readonly #ttl: number;
  readonly #stale: StaleWindows;
  readonly #loadTimeout: number;
  readonly #onError: Report<K>;
  readonly #stopPurging: (() => void) | undefined;
  #hits = 0;
  #misses = 0;

  /**
   * Creates an empty cache.
   *
   * @throws {TypeError | RangeError} If an option is invalid.
   */
  constructor(options: MemoryCacheOptions<K, V> = {}) {
    const action = "create a cache";
    this.#ttl = ttlOf(action, options, Infinity);
    this.#stale = staleWindowsOf(action, options);
    this.#loadTimeout = loadTimeoutOf(action, options, Infinity);
    this.#onError = reporterOf(action, options.onError);
    const { purgeInterval: interval } = options;
    if (interval !== undefined) checkPositiveDuration(action, "purgeInterval", interval);
    // workerd allows no timer at global scope, and drops any other when its request ends.
    const purgesOnGrowth = interval === undefined || interval < Infinity && isWorkerd();
    this.#entries = new Entries(action, options, { grace: this.#stale.grace, purgesOnGrowth });
    if (!purgesOnGrowth && interval < Infinity) {
      this.#stopPurging = startPurging(new WeakRef(this), interval);
    }
  }

  /** The number of entries. Expired ones count until a read or a purge removes them. */
  get size(): number {
    return this.#entries.table.size;
  }

  /** The sum of what `sizeOf` gave for the entries that `size` counts. */
  get totalSize(): number {
    return this.#entries.table.weight;
  }

  /** The counts of hits, misses and evictions so far. `clear` does not reset them. */
  get stats(): CacheStats {
    return { hits: this.#hits, misses: this.#misses, evictions: this.#entries.evictions };
  }

  /** Returns the value of a key, and counts that as a use of its entry. */
  get(key: K, options?: CacheReadOptions): V | undefined {
    const slot = this.#find(key, options);
    if (slot !== 0) return this.#hit(slot);
    this.#misses++;
    return undefined;
  }

  /** Returns the value of a key. This does not count as a use, or in `stats`. */
  peek(key: K, options?: CacheReadOptions): V | undefined {
    const slot = this.#find(key, options);
    return slot === 0 ? undefined : this.#entries.table.valueAt(slot);
  }

  /** Tells whether a key has a value. This does not count as a use. */
  has(key: K, options?: CacheReadOptions): boolean {
    return this.#find(key, options) !== 0;
  }

  /**
   * Stores a value with a new lifetime, and returns the cache.
   *
   * @throws {TypeError | RangeError} If `ttl` or the result of `sizeOf` is invalid.
   */
  set(key: K, value: V, options?: CacheSetOptions): this {
    const entries = this.#entries;
    const ttl = options === undefined ? this.#ttl : ttlOf("set a cache entry", options, this.#ttl);
    const size = entries.measure(key, value);
    const now = entries.now(ttl);
    this.#loads.forget(key);
    entries.put(key, value, size, ttl, now);
    return this;
  }

  /**
   * Stores a value as `set` does, and returns the value that it replaces.
   *
   * @throws {TypeError | RangeError} If an option or the result of `sizeOf` is invalid.
   */
  swap(key: K, value: V, options: CacheSetOptions & CacheReadOptions = {}): V | undefined {
    const entries = this.#entries;
    const ttl = ttlOf("swap a cache entry", options, this.#ttl);
    const allowStale = allowsStale(options);
    const size = entries.measure(key, value);
    const now = entries.now(ttl);
    const slot = entries.table.find(key);
    const found = slot !== 0 && (allowStale || entries.table.expiryAt(slot) > now);
    const previous = found ? entries.table.valueAt(slot) : undefined;
    this.#loads.forget(key);
    entries.put(key, value, size, ttl, now, found);
    return previous;
  }

  /** Removes a key, and returns its value. */
  take(key: K, options?: CacheReadOptions): V | undefined {
    this.#loads.forget(key);
    const slot = this.#find(key, options, 0);
    if (slot === 0) return undefined;
    const value = this.#entries.table.valueAt(slot);
    this.#entries.table.remove(slot);
    return value;
  }

  /** Removes a key, and tells whether it had a value that had not expired. */
  delete(key: K): boolean {
    this.#loads.forget(key);
    const slot = this.#entries.find(key, 0);
    if (slot !== 0) this.#entries.remove(slot, "deleted");
    return slot !== 0;
  }

  /**
   * Removes the entries whose string key matches a pattern, or that pass a predicate. Returns how
   * many of them had not expired.
   *
   * A predicate cannot test a value that is still loading. So after a call with a predicate, none
   * of the loads that were under way stores its result.
   *
   * @throws {TypeError} If `test` is neither a `RegExp` nor a function.
   */
  deleteMatching(test: RegExp | ((key: K, value: V) => boolean)): number {
    let matches: (key: K, value: V) => boolean;
    if (typeof test === "function") {
      matches = test;
      this.#loads.forgetWhere(() => true);
    } else {
      if (Object.prototype.toString.call(test) !== "[object RegExp]") {
        refuse("delete cache entries", "test", "a RegExp or a function", test);
      }
      // Unlike `test`, `search` ignores the `lastIndex` of a global pattern.
      const matchesKey = (key: K): boolean => typeof key === "string" && key.search(test) !== -1;
      matches = matchesKey;
      this.#loads.forgetWhere(matchesKey);
    }
    const chosen = this.entries({ allowStale: true }).filter(([key, value]) => matches(key, value));
    // Slots are looked up last, since the predicate may have changed the cache.
    const entries = this.#entries;
    const slots = chosen.map(([key]) => entries.table.find(key)).filter((slot) => slot !== 0);
    return entries.removeAll(slots, "deleted", entries.now());
  }

  /** Removes the expired entries that the stale options no longer need, and returns their number. */
  purge(): number {
    return this.#entries.purge(this.#entries.now());
  }

  /** Removes every entry, and frees the memory. */
  clear(): void {
    this.#loads.forgetWhere(() => true);
    this.#entries.clear();
  }

  /**
   * Returns the value of a key, and calls `loader` if the cache lacks it.
   *
   * - Simultaneous misses share one load, which uses the loader and options of the first call.
   * - A failure is not cached. A loaded `undefined` is cached like any other value.
   * - If the key is set or removed during the load, the waiting callers get the loaded value, but
   *   it is not stored.
   * - An expired entry is removed before the load starts, unless a stale option still needs it.
   *
   * @throws {TimeoutError} If the loader exceeds `loadTimeout`. The call also rejects with the
   * loader's error, or with the reason of `signal`.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  getOrLoad(key: K, loader: CacheLoader<K, V>, options?: CacheLoadOptions<V>): Promise<V>;
  /**
   * The same, with a fixed `ttl`.
   *
   * @ignore
   */
  getOrLoad(
    key: K,
    loader: CacheLoader<K, V>,
    options?: CacheSetOptions & CacheWaitOptions,
  ): Promise<V>;
  async getOrLoad(
    key: K,
    loader: CacheLoader<K, V>,
    options: CacheLoadOptions<V> = {},
  ): Promise<V> {
    const action = "load a cache entry";
    checkFunction(action, "loader", loader);
    const ttl = loadTtlOf(action, options, this.#ttl);
    const signal = signalOf(action, options);
    const timeout = loadTimeoutOf(action, options, this.#loadTimeout);
    const entries = this.#entries;
    const fresh = entries.find(key);
    signal?.throwIfAborted();
    if (fresh !== 0) return this.#hit(fresh);

    const run = async (control: LoadControl): Promise<V> => {
      let value: V;
      try {
        value = await runLoader(action, (signal) => loader(key, signal), timeout, control);
      } catch (error) {
        const old = control.isCurrent() ? entries.findWithin(key, this.#stale.ifError) : 0;
        if (old === 0) throw error;
        this.#onError(error, key);
        entries.table.touch(old);
        return entries.table.valueAt(old);
      }
      const lifetime = ttlFor(action, ttl, value);
      const size = entries.measure(key, value);
      if (!control.isCurrent()) return value;
      this.#loads.forget(key);
      entries.put(key, value, size, lifetime, entries.now(lifetime));
      return value;
    };
    // Look again, because `onEvict` may have set the key when its entry expired.
    const renewed = entries.findWithin(key, 0);
    if (renewed !== 0) return this.#hit(renewed);
    const stale = entries.findWithin(key, this.#stale.whileRevalidate);
    if (stale === 0) {
      this.#misses++;
      return await this.#loads.join(key, signal, { run, timeout });
    }
    const old = this.#hit(stale);
    this.#loads.refresh(key, { run, timeout }, (error) => this.#onError(error, key));
    return old;
  }

  /** Lists the keys, least recently used first. */
  keys(options?: CacheReadOptions): K[] {
    return this.#visible(options).map((slot) => this.#entries.table.keyAt(slot));
  }

  /** Lists the values, least recently used first. */
  values(options?: CacheReadOptions): V[] {
    return this.#visible(options).map((slot) => this.#entries.table.valueAt(slot));
  }

  /** Lists the keys with their values, least recently used first. */
  entries(options?: CacheReadOptions): [K, V][] {
    const { table } = this.#entries;
    return this.#visible(options).map((slot) => [table.keyAt(slot), table.valueAt(slot)]);
  }

  /** Iterates over a snapshot from `entries()`, so the loop may change the cache. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries().values();
  }

  /** Stops the purge timer, aborts the background refreshes, and clears the cache. */
  close(): void {
    this.#stopPurging?.();
    this.#loads.stopRefreshes();
    this.clear();
  }

  /** Calls `close()`. */
  [Symbol.dispose](): void {
    this.close();
  }

  #hit(slot: number): V {
    const { table } = this.#entries;
    this.#hits++;
    table.touch(slot);
    return table.valueAt(slot);
  }

  #find(key: K, options: CacheReadOptions | undefined, grace?: number): number {
    const allowStale = options !== undefined && allowsStale(options);
    return allowStale ? this.#entries.table.find(key) : this.#entries.find(key, grace);
  }

  #visible(options: CacheReadOptions = {}): number[] {
    return this.#entries.listAfter(allowsStale(options) ? -Infinity : this.#entries.now());
  }
}

function allowsStale(options: CacheReadOptions): boolean {
  checkObject("read a cache", "options", options);
  const { allowStale = false } = options;
  checkBoolean("read a cache", "allowStale", allowStale);
  return allowStale;
}
