import { bindContext } from "../internal/async_context.ts";
import { checkBoolean, checkFunction, checkLimit, checkObject, refuse } from "../internal/check.ts";
import { clockOf } from "../internal/clock.ts";
import { signalOf } from "../internal/on_abort.ts";
import { type LoadControl, Loads } from "./_loads.ts";
import { LruTable } from "./_lru_table.ts";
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

/**
 * Why a value left a {@linkcode MemoryCache}. One that had outlived its `ttl` is `"expired"`,
 * whatever call removed it. Otherwise `"capacity"` made room under `max` or `maxSize`,
 * `"replaced"` comes from `set`, `"deleted"` from `delete` and `deleteMatching`, and `"cleared"`
 * from `clear` and `close`.
 */
export type EvictionReason = "expired" | "capacity" | "replaced" | "deleted" | "cleared";

/** Options for a {@linkcode MemoryCache}. */
export interface MemoryCacheOptions<K, V> {
  /** How long an entry lives after it is set, in milliseconds. Default: `Infinity`. */
  ttl?: number | undefined;
  /** The most entries to keep. Memory is taken as they come, not ahead. Default: `Infinity`. */
  max?: number | undefined;
  /**
   * The most that the sizes of the entries may add up to. It needs `sizeOf`. A value above it is not
   * stored, and the key's old value goes. Default: `Infinity`.
   */
  maxSize?: number | undefined;
  /** Gives the size of an entry, 0 or more, in the unit of `maxSize`. It is asked at each write. */
  sizeOf?: ((value: V, key: K) => number) | undefined;
  /**
   * For how many milliseconds past `ttl` `getOrLoad` answers at once with the old value, and
   * refreshes it in the background. Default: 0.
   */
  staleWhileRevalidate?: number | undefined;
  /**
   * For how many milliseconds past `ttl` `getOrLoad` answers with the old value when its loader
   * fails. Default: 0.
   */
  staleIfError?: number | undefined;
  /** The `loadTimeout` of each `getOrLoad` that gives none. Default: `Infinity`. */
  loadTimeout?: number | undefined;
  /** Hears of each failed load that an old value hid from the caller. A throw from it is uncaught. */
  onError?: ((error: unknown, key: K) => void) | undefined;
  /** Replaces the clock, which is `performance.now`. It gives milliseconds, and never goes back. */
  now?: (() => number) | undefined;
  /**
   * How often a timer removes expired entries that nobody reads, in milliseconds; `Infinity` for
   * never. It does not keep the process alive. By default there is no timer, and they are removed
   * whenever a cache of 1,024 entries or more has doubled in size.
   */
  purgeInterval?: number | undefined;
  /**
   * Called for each value that leaves, except one that `take` or `swap` returns, or that is set
   * again under its key. The cache has already changed, and may be used from here. A throw reaches
   * the caller once all values are reported: several as an `AggregateError`, and one under the
   * purge timer as an uncaught error.
   */
  onEvict?: ((key: K, value: V, reason: EvictionReason) => void) | undefined;
}

/** Options for reading a {@linkcode MemoryCache}. */
export interface CacheReadOptions {
  /** Also sees entries that have expired but are not yet removed, and leaves them in place. */
  allowStale?: boolean | undefined;
}

/** What a {@linkcode MemoryCache} has counted since it was created. */
export interface CacheStats {
  /** The calls of `get` and `getOrLoad` that found a value to answer with at once. */
  hits: number;
  /** The other calls of `get` and `getOrLoad`. */
  misses: number;
  /** The entries that were dropped to make room under `max` or `maxSize`. */
  evictions: number;
}

type Eviction<K, V> = [key: K, value: V, reason: EvictionReason];

const FIRST_PURGE_SIZE = 1024;

/**
 * A cache that drops the least recently used entry when full, and never returns an expired one.
 * Keys compare as in a `Map`, and values are kept as they are, not copied. Lifetimes run on a
 * monotonic clock, so a change of the system's date does not affect them.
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
  #table: LruTable<K, V>;
  readonly #loads = new Loads<K, V>();
  readonly #clock: () => number;
  readonly #ttl: number;
  readonly #max: number;
  readonly #maxSize: number;
  readonly #sizeOf: MemoryCacheOptions<K, V>["sizeOf"];
  readonly #stale: StaleWindows;
  readonly #loadTimeout: number;
  readonly #onError: Report<K>;
  readonly #onEvict: MemoryCacheOptions<K, V>["onEvict"];
  readonly #stopPurging: (() => void) | undefined;
  /** The size at which `set` next purges. */
  #purgeSize: number;
  #hits = 0;
  #misses = 0;
  #evictions = 0;

  /** Creates an empty cache. */
  constructor(options: MemoryCacheOptions<K, V> = {}) {
    const action = "create a cache";
    this.#ttl = ttlOf(action, options, Infinity);
    const { max = Infinity, maxSize = Infinity, sizeOf, purgeInterval: interval, onEvict } =
      options;
    checkLimit(action, "max", max, 1);
    if (!(typeof maxSize === "number" && maxSize > 0)) {
      refuse(action, "maxSize", "a positive number", maxSize, "number");
    }
    if (sizeOf !== undefined) checkFunction(action, "sizeOf", sizeOf);
    else if (maxSize < Infinity) refuse(action, "sizeOf", 'a function, for "maxSize"', sizeOf);
    if (onEvict !== undefined) checkFunction(action, "onEvict", onEvict);
    if (interval !== undefined) checkPositiveDuration(action, "purgeInterval", interval);
    this.#clock = clockOf(action, options.now);
    this.#stale = staleWindowsOf(action, options);
    this.#loadTimeout = loadTimeoutOf(action, options, Infinity);
    this.#onError = reporterOf(action, options.onError);
    this.#maxSize = maxSize;
    this.#sizeOf = sizeOf;
    this.#table = new LruTable(max);
    this.#max = max;
    this.#onEvict = onEvict && bindContext(onEvict);
    this.#purgeSize = interval === undefined ? FIRST_PURGE_SIZE : Infinity;
    if (interval !== undefined && interval < Infinity) {
      this.#stopPurging = startPurging(new WeakRef(this), interval);
    }
  }

  /** The number of entries held. Expired ones count until a read or a purge removes them. */
  get size(): number {
    return this.#table.size;
  }

  /** The sum of what `sizeOf` gave for the entries that `size` counts. */
  get totalSize(): number {
    return this.#table.weight;
  }

  /** The counts of hits, misses and evictions so far. `clear` does not reset them. */
  get stats(): CacheStats {
    return { hits: this.#hits, misses: this.#misses, evictions: this.#evictions };
  }

  /** Returns the value of a key, and makes its entry the most recently used. */
  get(key: K, options?: CacheReadOptions): V | undefined {
    const slot = this.#find(key, options);
    if (slot !== 0) return this.#hit(slot);
    this.#misses++;
    return undefined;
  }

  /** Returns the value of a key. This does not count as a use, nor in `stats`. */
  peek(key: K, options?: CacheReadOptions): V | undefined {
    const slot = this.#find(key, options);
    return slot === 0 ? undefined : this.#table.valueAt(slot);
  }

  /** Tells whether a key has a value. This does not count as a use. */
  has(key: K, options?: CacheReadOptions): boolean {
    return this.#find(key, options) !== 0;
  }

  /** Stores a value, with a new lifetime, as the most recently used. Returns the cache. */
  set(key: K, value: V, options?: CacheSetOptions): this {
    const ttl = options === undefined ? this.#ttl : ttlOf("set a cache entry", options, this.#ttl);
    this.#put(key, value, this.#measure(key, value), ttl, this.#now(ttl));
    return this;
  }

  /** Stores a value as `set` does, and returns the one that it replaces. */
  swap(key: K, value: V, options: CacheSetOptions & CacheReadOptions = {}): V | undefined {
    const ttl = ttlOf("swap a cache entry", options, this.#ttl);
    const allowStale = allowsStale(options);
    const size = this.#measure(key, value);
    const now = this.#now(ttl);
    const slot = this.#table.find(key);
    const found = slot !== 0 && (allowStale || this.#table.expiryAt(slot) > now);
    const previous = found ? this.#table.valueAt(slot) : undefined;
    if (found) this.#table.remove(slot);
    this.#put(key, value, size, ttl, now);
    return previous;
  }

  /** Removes a key, and returns its value. */
  take(key: K, options?: CacheReadOptions): V | undefined {
    this.#loads.forget(key);
    const slot = this.#find(key, options, 0);
    if (slot === 0) return undefined;
    const value = this.#table.valueAt(slot);
    this.#table.remove(slot);
    return value;
  }

  /** Removes a key, and tells whether it had a value that had not expired. */
  delete(key: K): boolean {
    this.#loads.forget(key);
    const slot = this.#find(key, undefined, 0);
    if (slot !== 0) this.#evict(slot, "deleted");
    return slot !== 0;
  }

  /**
   * Removes the entries whose key is a string that matches a pattern, or that pass a predicate,
   * and returns how many of them had not expired. A predicate cannot judge a value that is still
   * loading, so with one, no load under way is stored.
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
    const slots = chosen.map(([key]) => this.#table.find(key)).filter((slot) => slot !== 0);
    return this.#evictAll(slots, "deleted", this.#now());
  }

  /** Removes the expired entries that can no longer serve, and returns how many there were. */
  purge(): number {
    return this.#purge(this.#now());
  }

  /** Removes every entry, and gives back the memory. */
  clear(): void {
    this.#loads.forgetWhere(() => true);
    const now = this.#now();
    const slots = this.#onEvict ? this.#slots(() => true) : [];
    const evictions = slots.map((slot) => this.#describe(slot, "cleared", now));
    this.#table = new LruTable(this.#max);
    this.#schedulePurge();
    this.#report(evictions);
  }

  /**
   * Returns the value of a key, from `loader` if the cache lacks it. Simultaneous misses share one
   * load, with the loader and `ttl` of the first. A failure is not kept. If the key is set or
   * removed during the load, that wins: those who wait get the loaded value, but it is not stored.
   * A loaded `undefined` is stored like any value. An expired entry goes before the load starts,
   * unless `staleWhileRevalidate` or `staleIfError` still has a use for it.
   */
  getOrLoad(key: K, loader: CacheLoader<K, V>, options?: CacheLoadOptions<V>): Promise<V>;
  /** The same, with a fixed `ttl`. */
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
    const fresh = this.#find(key, undefined);
    signal?.throwIfAborted();
    if (fresh !== 0) return this.#hit(fresh);

    const run = async (control: LoadControl): Promise<V> => {
      let value: V;
      try {
        value = await runLoader(action, (signal) => loader(key, signal), timeout, control);
      } catch (error) {
        const old = control.isCurrent() ? this.#findWithin(key, this.#stale.ifError) : 0;
        if (old === 0) throw error;
        this.#onError(error, key);
        this.#table.touch(old);
        return this.#table.valueAt(old);
      }
      const lifetime = ttlFor(action, ttl, value);
      const size = this.#measure(key, value);
      if (control.isCurrent()) this.#put(key, value, size, lifetime, this.#now(lifetime));
      return value;
    };
    // A second look, because `onEvict` may set the key afresh when its entry expires.
    const renewed = this.#findWithin(key, 0);
    if (renewed !== 0) return this.#hit(renewed);
    const stale = this.#findWithin(key, this.#stale.whileRevalidate);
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
    return this.#visible(options).map((slot) => this.#table.keyAt(slot));
  }

  /** Lists the values, least recently used first. */
  values(options?: CacheReadOptions): V[] {
    return this.#visible(options).map((slot) => this.#table.valueAt(slot));
  }

  /** Lists the keys with their values, least recently used first. */
  entries(options?: CacheReadOptions): [K, V][] {
    const table = this.#table;
    return this.#visible(options).map((slot) => [table.keyAt(slot), table.valueAt(slot)]);
  }

  /** Iterates over `entries()`, so the cache may be changed meanwhile. */
  [Symbol.iterator](): IterableIterator<[K, V]> {
    return this.entries().values();
  }

  /** Stops the purge timer for good, aborts the refreshes under way, and clears the cache. */
  close(): void {
    this.#stopPurging?.();
    this.#loads.stopRefreshes();
    this.clear();
  }

  /** Does `close()`. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Reads the clock, unless neither the entries nor a new one with `ttl` can expire. */
  #now(ttl: number = Infinity): number {
    return ttl !== Infinity || this.#table.timed ? this.#clock() : 0;
  }

  #hit(slot: number): V {
    this.#hits++;
    this.#table.touch(slot);
    return this.#table.valueAt(slot);
  }

  /**
   * The slot of a key, or 0. An expired entry counts only if the options allow it. Otherwise it is
   * removed once it is `grace` past its time, which by default is when it can no longer serve.
   */
  #find(key: K, options: CacheReadOptions | undefined, grace?: number): number {
    const allowStale = options !== undefined && allowsStale(options);
    const slot = this.#table.find(key);
    if (slot === 0 || allowStale) return slot;
    const expiry = this.#table.expiryAt(slot);
    if (expiry === Infinity) return slot;
    const now = this.#clock();
    if (expiry > now) return slot;
    if (expiry + (grace ?? this.#stale.grace) <= now) this.#evict(slot, "expired");
    return 0;
  }

  /** The slot of a key whose entry is less than `window` past its time, or 0. */
  #findWithin(key: K, window: number): number {
    const slot = this.#table.find(key);
    return slot !== 0 && this.#table.expiryAt(slot) + window > this.#now() ? slot : 0;
  }

  /** Asks `sizeOf`, if there is one. This comes before any change, since it may throw. */
  #measure(key: K, value: V): number | undefined {
    const sizeOf = this.#sizeOf;
    if (sizeOf === undefined) return undefined;
    const size = sizeOf(value, key);
    if (!(Number.isFinite(size) && size >= 0)) {
      refuse("set a cache entry", "sizeOf(value, key)", "a non-negative number", size, "number");
    }
    return size;
  }

  #put(key: K, value: V, size: number | undefined, ttl: number, now: number): void {
    this.#loads.forget(key);
    if (size !== undefined) return this.#putSized(key, value, size, ttl, now);
    const table = this.#table;
    const onEvict = this.#onEvict;
    const slot = table.findToWrite(key);
    let eviction: Eviction<K, V> | undefined;
    if (slot !== 0) {
      if (onEvict && !Object.is(table.valueAt(slot), value)) {
        eviction = this.#describe(slot, "replaced", now);
      }
      table.update(slot, value, now + ttl);
    } else if (table.size === this.#max) {
      if (onEvict) eviction = this.#describe(table.oldest, "capacity", now);
      this.#evictions++;
      table.replaceOldest(key, value, now + ttl);
    } else {
      table.add(key, value, now + ttl);
      if (table.size >= this.#purgeSize) this.#purge(now);
    }
    if (eviction) onEvict!(...eviction);
  }

  /** Apart from `#put`, since one value may push out many, and that takes a list. */
  #putSized(key: K, value: V, size: number, ttl: number, now: number): void {
    const table = this.#table;
    const evictions: Eviction<K, V>[] = [];
    const fits = size <= this.#maxSize;
    const slot = table.findToWrite(key);
    if (slot !== 0) {
      const stays = fits && Object.is(table.valueAt(slot), value);
      if (!stays) evictions.push(this.#describe(slot, "replaced", now));
      table.remove(slot);
    }
    if (fits) {
      while (table.size === this.#max || table.weight + size > this.#maxSize) {
        evictions.push(this.#describe(table.oldest, "capacity", now));
        this.#evictions++;
        table.remove(table.oldest);
      }
      table.add(key, value, now + ttl);
      table.weighNewest(size);
    }
    if (this.#onEvict) this.#report(evictions);
    if (this.#table.size >= this.#purgeSize) this.#purge(now);
  }

  #purge(now: number): number {
    const { grace } = this.#stale;
    const slots = this.#table.timed ? this.#slots((expiry) => expiry + grace <= now) : [];
    this.#schedulePurge(this.#table.size - slots.length);
    this.#evictAll(slots, "expired", now);
    return slots.length;
  }

  /** Waiting for the size to double keeps the cost of purges constant for each `set`. */
  #schedulePurge(size: number = 0): void {
    if (this.#purgeSize !== Infinity) this.#purgeSize = Math.max(size * 2, FIRST_PURGE_SIZE);
  }

  #visible(options: CacheReadOptions = {}): number[] {
    const now = allowsStale(options) ? -Infinity : this.#now();
    return this.#slots((expiry) => expiry > now);
  }

  #slots(test: (expiry: number) => boolean): number[] {
    const table = this.#table;
    const slots: number[] = [];
    for (let slot = table.oldest; slot !== 0; slot = table.after(slot)) {
      if (test(table.expiryAt(slot))) slots.push(slot);
    }
    return slots;
  }

  #describe(slot: number, reason: EvictionReason, now: number): Eviction<K, V> {
    const table = this.#table;
    return [
      table.keyAt(slot),
      table.valueAt(slot),
      table.expiryAt(slot) > now ? reason : "expired",
    ];
  }

  #evict(slot: number, reason: EvictionReason): void {
    const onEvict = this.#onEvict;
    const key = this.#table.keyAt(slot);
    const value = this.#table.valueAt(slot);
    this.#table.remove(slot);
    onEvict?.(key, value, reason);
  }

  /** Removes all the slots before it reports any, and returns how many had not expired. */
  #evictAll(slots: number[], reason: EvictionReason, now: number): number {
    const evictions = this.#onEvict ? slots.map((slot) => this.#describe(slot, reason, now)) : [];
    let live = 0;
    for (const slot of slots) {
      if (this.#table.expiryAt(slot) > now) live++;
      this.#table.remove(slot);
    }
    this.#report(evictions);
    return live;
  }

  #report(evictions: Eviction<K, V>[]): void {
    const onEvict = this.#onEvict;
    const errors: unknown[] = [];
    for (const eviction of evictions) {
      try {
        onEvict!(...eviction);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length === 1) throw errors[0];
    if (errors.length > 1) {
      throw new AggregateError(errors, `"onEvict" threw ${errors.length} times`);
    }
  }
}

function allowsStale(options: CacheReadOptions): boolean {
  checkObject("read a cache", "options", options);
  const { allowStale = false } = options;
  checkBoolean("read a cache", "allowStale", allowStale);
  return allowStale;
}
