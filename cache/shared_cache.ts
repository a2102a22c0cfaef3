/**
 * A cache of JSON values that processes can share through Redis or SQLite.
 *
 * @module
 */

import { abortable } from "../internal/abortable.ts";
import { checkArray, checkBoolean, checkFunction, refuse } from "../internal/check.ts";
import { toJsonText } from "../internal/json_text.ts";
import { signalOf } from "../internal/on_abort.ts";
import { show } from "../internal/show.ts";
import { Entries } from "./_shared/entries.ts";
import type { Entry } from "./_shared/format.ts";
import type { Call, KeyCall } from "./_shared/link.ts";
import type { LocalCacheOptions, SharedCacheOptions } from "./_shared/options.ts";
import { SharedLoads } from "./_shared/shared_loads.ts";
import type { SharedCacheStats } from "./_shared/stats.ts";
import { checkKey, createTiers, type Tiers } from "./_shared/tiers.ts";
import { Turns } from "./_shared/turns.ts";
import { loadTimeoutOf, loadTtlOf, ttlOf } from "./_ttl.ts";
import type {
  CacheLoader,
  CacheLoadOptions,
  CacheSetOptions,
  CacheTagOptions,
  CacheWaitOptions,
} from "./types.ts";

export type { LocalCacheOptions, SharedCacheOptions, SharedCacheStats };

/**
 * A cache of JSON values that works the same in memory, on Redis and on SQLite.
 *
 * The stores are `redisStore` from `@haversack/util/cache/redis` and `sqliteStore` from
 * `@haversack/util/cache/sqlite`. Every read gives a new copy of the value. A value that JSON would
 * change, such as a `Date` or `NaN`, is refused.
 *
 * Once `set`, `delete`, `deleteTag` or `clear` has resolved, no load or refresh that began earlier
 * stores its result, in any process. A later call does not get the result of such a load.
 *
 * If the store fails, the call rejects with an error that names the key. If the store does not
 * answer, it rejects with a `TimeoutError`. Reads under `failOpen` miss instead. A write that timed
 * out or was aborted may still take effect. Every call rejects with its signal's reason on an
 * abort, and with an `Error` after `close`.
 *
 * An entry is the text `{"haversack":1,"value":<JSON>}` under `prefix + key`, and later releases
 * can read it. Without `failOpen`, any other text makes a read reject with a `ParseError`, until
 * `set` or `delete` replaces it.
 *
 * @example
 * ```ts
 * import { SharedCache } from "@haversack/util/cache";
 * import assert from "node:assert/strict";
 *
 * interface User {
 *   name: string;
 * }
 *
 * await using users = new SharedCache<User>({ prefix: "users:", ttl: 60_000 });
 * await users.getOrLoad("7", (id) => ({ name: `User ${id}` }));
 * assert.equal((await users.get("7"))?.name, "User 7");
 * ```
 */
export class SharedCache<V = unknown> implements AsyncDisposable {
  readonly #ttl: number;
  readonly #loadTimeout: number;
  readonly #tiers: Tiers;
  readonly #entries: Entries;
  readonly #loads: SharedLoads;
  readonly #turns = new Turns();
  /** The calls of `deleteTag` and `clear` under way, which `close` must not cut short. */
  readonly #sweeps = new Set<Promise<unknown>>();
  #isClosed = false;

  /**
   * Creates a cache. It makes no request until it is used.
   *
   * @throws {TypeError | RangeError} If an option is invalid.
   */
  constructor(options: SharedCacheOptions = {}) {
    const action = "create a shared cache";
    this.#ttl = ttlOf(action, options, Infinity);
    // This mistake would keep the entries in memory, and seem to work.
    if ("get" in options) refuse(action, "options", "{ store } and not a bare store", options);
    const { singleLoad = false } = options;
    checkBoolean(action, "singleLoad", singleLoad);
    this.#loadTimeout = loadTimeoutOf(action, options, singleLoad ? 30_000 : Infinity);
    const tiers = this.#tiers = createTiers(action, options);
    this.#entries = new Entries(tiers);
    this.#loads = new SharedLoads(tiers, this.#entries, singleLoad);
  }

  /** The counts of hits, misses, loads and errors so far. `clear` does not reset them. */
  get stats(): SharedCacheStats {
    return { ...this.#tiers.stats };
  }

  /**
   * Resolves to the value of a key, or to `undefined` if it has none or only an expired one.
   *
   * @throws {TimeoutError} If the store does not answer within `timeout`.
   * @throws {ParseError} If the entry is damaged, unless `failOpen` is set.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  async get(key: string, options: CacheWaitOptions = {}): Promise<V | undefined> {
    const call = this.#beginWith("get", key, options);
    const turn = this.#turns.of(key);
    if (turn && !this.#tiers.link.isAway) await abortable(turn, call.signal);
    const copy = this.#tiers.local?.get(call.storeKey);
    if (copy) return this.#localHit(copy);
    const found = await this.#tiers.link.tolerate(call, () => this.#entries.readOne(call));
    return this.#freshValueOf(found?.entry);
  }

  /**
   * Does `get` for many keys in one round trip, and resolves to the values in the keys' order.
   *
   * @throws {TimeoutError} If the store does not answer within `timeout`.
   * @throws {ParseError} If the entry is damaged, unless `failOpen` is set.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  async getMany(
    keys: readonly string[],
    options: CacheWaitOptions = {},
  ): Promise<(V | undefined)[]> {
    const call = this.#begin("get cache entries", options);
    checkArray(call.action, "keys", keys);
    const parts = Array.from(keys, (key, index) => {
      checkKey(call.action, `keys[${index}]`, key);
      return this.#beginWith("get", key, options);
    });
    const turns = this.#tiers.link.isAway
      ? []
      : parts.flatMap(({ key }) => this.#turns.of(key) ?? []);
    if (turns.length > 0) await abortable(Promise.all(turns), call.signal);
    const copies = parts.map(({ storeKey }) => this.#tiers.local?.get(storeKey));
    const missing = parts.filter((_part, index) => copies[index] === undefined);
    const found = missing.length === 0
      ? undefined
      : await this.#tiers.link.tolerate(call, () => this.#entries.read(call, missing));
    let next = 0;
    return copies.map((copy) =>
      copy ? this.#localHit(copy) : this.#freshValueOf(found?.[next++]?.entry)
    );
  }

  /**
   * Stores a value, with a new lifetime and new tags.
   *
   * @throws {TimeoutError} If the store does not answer within `timeout`.
   * @throws {TypeError | RangeError} If `value` is not JSON, or another argument is invalid.
   */
  set(
    key: string,
    value: V,
    options?: CacheSetOptions & CacheTagOptions & CacheWaitOptions,
  ): Promise<void>;
  /**
   * The same, without tags.
   *
   * @ignore
   */
  set(key: string, value: V, options?: CacheSetOptions & CacheWaitOptions): Promise<void>;
  async set(
    key: string,
    value: V,
    options: CacheSetOptions & CacheTagOptions & CacheWaitOptions = {},
  ): Promise<void> {
    const call = this.#beginWith("set", key, options);
    const ttl = ttlOf(call.action, options, this.#ttl);
    const tags = tagsOf(call.action, options);
    const json = toJsonText(call.action, "value", value);
    await this.#turns.take(call, tags.length > 0, () => {
      this.#loads.forget(key);
      return this.#entries.write(call, json, ttl, tags);
    });
  }

  /**
   * Removes a key, and resolves to whether it had a value that had not expired.
   *
   * @throws {TimeoutError} If the store does not answer within `timeout`.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  async delete(key: string, options: CacheWaitOptions = {}): Promise<boolean> {
    const call = this.#beginWith("delete", key, options);
    const text = await this.#turns.take(call, false, () => {
      this.#loads.forget(key);
      return this.#entries.remove(call, call.storeKey);
    });
    return await this.#entries.wasValue(call, text);
  }

  /**
   * Removes every entry that has a tag, in one step however many they are.
   *
   * @throws {TimeoutError} If the store does not answer within `timeout`.
   * @throws {TypeError | RangeError} If an argument is invalid.
   */
  async deleteTag(tag: string, options: CacheWaitOptions = {}): Promise<void> {
    const name = encodeTag("delete a cache tag", "tag", tag);
    const call = this.#begin(`delete the cache tag ${show(tag)}`, options);
    await this.#sweep(call, name, () => this.#entries.remove(call, this.#tiers.tags.prefix + name));
  }

  /**
   * Removes every key that starts with this cache's `prefix`. That includes the keys of a cache
   * whose prefix starts with it. With no prefix, the keys that other programs wrote to Redis stay.
   *
   * @throws {TimeoutError} If the store does not answer within `timeout`.
   * @throws {TypeError} If the store has no `clear` method.
   */
  async clear(options: CacheWaitOptions = {}): Promise<void> {
    const call = this.#begin(`clear the cache entries under ${show(this.#tiers.prefix)}`, options);
    if (!this.#tiers.canClear) {
      throw new TypeError(`Cannot ${call.action}: the store does not support "clear"`);
    }
    await this.#sweep(call, undefined, () => this.#entries.clear(call, this.#tiers.prefix));
  }

  /**
   * Resolves to the value of a key, and calls `loader` if the store lacks it.
   *
   * - Simultaneous misses on this cache share one load, which uses the loader and options of the
   *   first call.
   * - If any process sets or deletes the key during the load, the waiting callers get the loaded
   *   value, but it is not stored.
   * - A failure or `undefined` is not stored. Nor is the result of a load that takes over ten
   *   minutes, unless `loadTimeout` allows that long.
   * - A hit does not add `tags` to the entry.
   *
   * @throws {TimeoutError} If the store exceeds `timeout`, or the loader exceeds `loadTimeout`.
   * @throws {ParseError} If the entry is damaged, unless `failOpen` is set.
   * @throws {TypeError | RangeError} If the loaded value is not JSON, or an argument is invalid.
   * @throws The error of the loader.
   */
  getOrLoad<Loaded extends V | undefined = V>(
    key: string,
    loader: CacheLoader<string, Loaded>,
    options?: CacheLoadOptions<Exclude<Loaded, undefined>> & CacheTagOptions,
  ): Promise<V | Loaded>;
  /**
   * The same, with a fixed `ttl`.
   *
   * @ignore
   */
  getOrLoad<Loaded extends V | undefined = V>(
    key: string,
    loader: CacheLoader<string, Loaded>,
    options?: CacheSetOptions & CacheWaitOptions,
  ): Promise<V | Loaded>;
  async getOrLoad(
    key: string,
    loader: CacheLoader<string, unknown>,
    options: CacheLoadOptions<never> & CacheTagOptions = {},
  ): Promise<unknown> {
    const action = "load a cache entry";
    checkKey(action, "key", key);
    signalOf(action, options)?.throwIfAborted();
    checkFunction(action, "loader", loader);
    const ttl = loadTtlOf(action, options, this.#ttl);
    const timeout = loadTimeoutOf(action, options, this.#loadTimeout);
    const tags = tagsOf(action, options);
    const copy = this.#settledCopy(key);
    if (copy) return this.#localHit(copy);
    const call = this.#beginWith("load", key, options);
    const turn = this.#turns.of(key);
    if (turn && !this.#tiers.link.isAway) {
      await abortable(turn, call.signal);
      call.signal?.throwIfAborted();
    }
    const written = this.#tiers.local?.get(call.storeKey);
    if (written) return this.#localHit(written);
    const load = (signal: AbortSignal): unknown => {
      this.#tiers.stats.loads++;
      return loader(key, signal);
    };
    return (await this.#loads.join(call, { loader: load, ttl, tags, timeout }))?.copy();
  }

  /**
   * Refuses further calls, and resolves once the writes and requests under way have ended.
   *
   * Running loads still answer their callers, but they store nothing and block no other process.
   * Background refreshes are aborted. The store, its entries and its client stay as they are.
   *
   * @throws The reason of `options.signal`, if it aborts. The cache is closed all the same.
   */
  async close(options: CacheWaitOptions = {}): Promise<void> {
    const signal = signalOf("close a shared cache", options);
    this.#isClosed = true;
    const finish = (): Promise<void> => {
      this.#loads.releaseLeases();
      const ended = this.#tiers.link.close();
      this.#loads.stopRefreshes();
      this.#tiers.local?.close();
      return ended;
    };
    const writes = [...this.#sweeps, this.#turns.ofAll()].filter(Boolean);
    await abortable(writes.length > 0 ? Promise.allSettled(writes).then(finish) : finish(), signal);
  }

  /** Calls `close()`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #localHit(copy: Entry): V {
    this.#tiers.stats.hits++;
    this.#tiers.stats.localHits++;
    return copy.copy() as V;
  }

  /** Counts a read of the store, and returns its value unless that has expired. */
  #freshValueOf(entry: Entry | undefined): V | undefined {
    const isHit = this.#entries.isWithin(entry, 0);
    this.#tiers.stats[isHit ? "hits" : "misses"]++;
    return isHit ? entry!.copy() as V : undefined;
  }

  /** The local copy, if no write is under way. The error context is built only on a miss. */
  #settledCopy(key: string): Entry | undefined {
    return this.#isClosed || this.#turns.has(key)
      ? undefined
      : this.#tiers.local?.get(this.#tiers.prefix + key);
  }

  #begin(action: string, options: CacheWaitOptions): Call {
    const signal = signalOf(action, options);
    signal?.throwIfAborted();
    if (this.#isClosed) throw new Error(`Cannot ${action}: the cache is closed`);
    return { action, key: undefined, signal };
  }

  #beginWith(verb: string, key: string, options: CacheWaitOptions): KeyCall {
    checkKey(`${verb} a cache entry`, "key", key);
    const storeKey = this.#tiers.prefix + key;
    const { action, signal } = this.#begin(`${verb} the cache entry ${show(storeKey)}`, options);
    return { action, key, storeKey, signal };
  }

  /** Removes the entries with a tag, or all, after the writes that were called before. */
  async #sweep(call: Call, tag: string | undefined, remove: () => Promise<unknown>): Promise<void> {
    const start = (): Promise<unknown> => {
      this.#loads.forgetAll(tag);
      return remove();
    };
    const turn = this.#turns.ofAll();
    const sweep = turn ? abortable(turn, call.signal).then(start) : start();
    this.#sweeps.add(sweep);
    await sweep.finally(() => this.#sweeps.delete(sweep));
  }
}

/** Checks the `tags` option, and returns each name once, encoded. */
function tagsOf(action: string, { tags }: CacheTagOptions): string[] {
  if (tags === undefined) return [];
  checkArray(action, "tags", tags);
  return [...new Set(Array.from(tags, (tag, index) => encodeTag(action, `tags[${index}]`, tag)))];
}

function encodeTag(action: string, name: string, tag: string): string {
  checkKey(action, name, tag);
  return encodeURIComponent(tag);
}
