import { abortable } from "../internal/abortable.ts";
import {
  checkArray,
  checkBoolean,
  checkDuration,
  checkFunction,
  checkString,
  refuse,
} from "../internal/check.ts";
import { checkedClock, clockOf } from "../internal/clock.ts";
import { toJsonText } from "../internal/json_text.ts";
import { signalOf } from "../internal/on_abort.ts";
import { show } from "../internal/show.ts";
import type { EvictionPolicy } from "./_memory/options.ts";
import { reporterOf } from "./_reporter.ts";
import { Entries } from "./_shared/entries.ts";
import type { Entry } from "./_shared/format.ts";
import { type Call, type KeyCall, Link } from "./_shared/link.ts";
import { LocalCopies } from "./_shared/local_copies.ts";
import { SharedLoads } from "./_shared/shared_loads.ts";
import type { SharedCacheStats } from "./_shared/stats.ts";
import { Tags } from "./_shared/tags.ts";
import { Turns } from "./_shared/turns.ts";
import { loadTimeoutOf, loadTtlOf, staleWindowsOf, ttlOf } from "./_ttl.ts";
import { memoryStore } from "./memory_store.ts";
import type {
  CacheLoader,
  CacheLoadOptions,
  CacheSetOptions,
  CacheStore,
  CacheTagOptions,
  CacheWaitOptions,
} from "./types.ts";

export type { SharedCacheStats };

/** The bounds of the copies that a {@linkcode SharedCache} keeps in its process. */
export interface LocalCacheOptions {
  /** The most copies to keep; the least recently used goes first. Default: 1,000. */
  max?: number | undefined;
  /**
   * Which entry to evict when `max` is reached.
   *
   * @default {"recency"}
   */
  eviction?: EvictionPolicy | undefined;
  /**
   * How long a copy lives, in milliseconds, and so the longest that it can lag behind a change of
   * which no word comes. Default: 5,000.
   */
  ttl?: number | undefined;
}

/** Options for a {@linkcode SharedCache}. */
export interface SharedCacheOptions {
  /** Where entries are kept, such as `redisStore(client)`. Default: a new `memoryStore()`. */
  store?: CacheStore | undefined;
  /** How long an entry lives after it is set, in milliseconds. Default: `Infinity`. */
  ttl?: number | undefined;
  /** Goes in front of every key, as it is: `"users:"`. Default: `""`. */
  prefix?: string | undefined;
  /**
   * How long the store may take over each request, in milliseconds, before the call rejects with a
   * `TimeoutError`. A loader's own time does not count. Default: 5,000.
   */
  timeout?: number | undefined;
  /**
   * Also keeps fresh values in this process, where a read needs no request. On Redis, a change
   * anywhere drops every copy at once, and none is kept while that cannot be heard.
   */
  local?: LocalCacheOptions | undefined;
  /**
   * Makes one load for a miss across all processes. The others wait for it, and one of them takes
   * over once `loadTimeout` has passed. Default: false.
   */
  singleLoad?: boolean | undefined;
  /**
   * The `loadTimeout` of each `getOrLoad` that gives none. Default: 30,000 with `singleLoad`, and
   * otherwise `Infinity`.
   */
  loadTimeout?: number | undefined;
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
  /**
   * Treats a store that fails, and a damaged entry, as a miss. After one timeout, reads do not wait
   * for the store until it answers again. Writes still reject. Default: false.
   */
  failOpen?: boolean | undefined;
  /**
   * Hears of each failure that no caller sees: of a refresh, of a load that an old value stood in
   * for, of the store under `failOpen`, and of the connection for `local`. `key` is given where the
   * failure concerns one. A throw from here is uncaught.
   */
  onError?: ((error: unknown, key: string | undefined) => void) | undefined;
  now?: (() => number) | undefined;
}

/**
 * A cache of JSON values that behaves the same in memory and across processes, through `redisStore`
 * from `@haversack/util/cache/redis` or `sqliteStore` from `@haversack/util/cache/sqlite`. Every read
 * gives a fresh copy, and a value that JSON would change, such as a `Date` or `NaN`, is refused with
 * a `TypeError`.
 *
 * Once `set`, `delete`, `deleteTag` or `clear` has resolved, no load or refresh that began before it,
 * in any process, stores its result.
 *
 * If the store fails or is silent, the call rejects with an error that names the key, unless it is
 * a read under `failOpen`. A write that was timed out or aborted may still take effect.
 *
 * An entry is the text `{"haversack":1,"value":<JSON>}` under `prefix + key`, and later releases keep
 * reading it. Without `failOpen`, text that no cache wrote makes a read reject with a `ParseError`,
 * and stays until `set` or `delete` is called.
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
  readonly #prefix: string;
  readonly #loadTimeout: number;
  readonly #canClear: boolean;
  readonly #link: Link;
  readonly #local: LocalCopies | undefined;
  readonly #tags: Tags;
  readonly #entries: Entries;
  readonly #loads: SharedLoads;
  readonly #turns = new Turns();
  /** The calls of `deleteTag` and `clear` under way, which `close` must not cut short. */
  readonly #sweeps = new Set<Promise<unknown>>();
  readonly #stats: SharedCacheStats = { hits: 0, localHits: 0, misses: 0, loads: 0, errors: 0 };
  #isClosed = false;

  /** Creates a cache. It makes no request until it is used. */
  constructor(options: SharedCacheOptions = {}) {
    const action = "create a shared cache";
    this.#ttl = ttlOf(action, options, Infinity);
    // This slip would keep the entries in memory, and seem to work.
    if ("get" in options) refuse(action, "options", "{ store } and not a bare store", options);
    const { now } = options;
    const clock = clockOf(action, now);
    const date = now ? checkedClock(action, now) : (): number => Date.now();
    const { store = memoryStore({ now }), prefix = "", timeout = 5000 } = options;
    const methods = ["get", "set", "delete", "compareAndSet"] as const;
    if (methods.some((method) => typeof store?.[method] !== "function")) {
      refuse(action, "store", "a store, such as redisStore(client)", store);
    }
    checkKey(action, "prefix", prefix);
    checkDuration(action, "timeout", timeout);
    const { singleLoad = false, failOpen = false } = options;
    checkBoolean(action, "singleLoad", singleLoad);
    checkBoolean(action, "failOpen", failOpen);
    const stale = staleWindowsOf(action, options);
    const report = reporterOf(action, options.onError);
    const local = options.local === undefined
      ? undefined
      : new LocalCopies(action, prefix, options.local, now, date);
    const stats = this.#stats;
    const onLost = (error: unknown): void => {
      stats.errors++;
      report(error, undefined);
    };
    const link = new Link({
      store,
      prefix,
      timeout,
      failOpen,
      report,
      stats,
      prepare: local && ((proceed) => local.watch(store, onLost, proceed)),
      onAway: () => local?.dropAll(),
    });
    const { grace } = stale;
    const tags = new Tags(link, prefix, date);
    const isDated = grace > 0 || now !== undefined;
    const tiers = { link, local, tags, grace, date, clock, isDated, stats };
    this.#loadTimeout = loadTimeoutOf(action, options, singleLoad ? 30_000 : Infinity);
    this.#prefix = prefix;
    this.#canClear = typeof store.clear === "function";
    this.#link = link;
    this.#local = local;
    this.#tags = tags;
    this.#entries = new Entries(tiers);
    this.#loads = new SharedLoads(tiers, this.#entries, { stale, singleLoad, report });
  }

  /** The counts of hits, misses, loads and errors so far. `clear` does not reset them. */
  get stats(): SharedCacheStats {
    return { ...this.#stats };
  }

  /** Resolves to the value of a key, or to `undefined` if it has none or only an expired one. */
  async get(key: string, options: CacheWaitOptions = {}): Promise<V | undefined> {
    const call = this.#beginWith("get", key, options);
    const turn = this.#turns.of(key);
    if (turn && !this.#link.isAway) await abortable(turn, call.signal);
    const copy = this.#local?.get(call.storeKey);
    if (copy) return this.#localHit(copy);
    const found = await this.#link.tolerate(call, () => this.#entries.readOne(call));
    return this.#freshValueOf(found?.entry);
  }

  /** Does `get` for many keys in one round trip, and resolves to the values in the keys' order. */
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
    const turns = this.#link.isAway ? [] : parts.flatMap(({ key }) => this.#turns.of(key) ?? []);
    if (turns.length > 0) await abortable(Promise.all(turns), call.signal);
    const copies = parts.map(({ storeKey }) => this.#local?.get(storeKey));
    const missing = parts.filter((_part, index) => copies[index] === undefined);
    const found = missing.length === 0
      ? undefined
      : await this.#link.tolerate(call, () => this.#entries.read(call, missing));
    let next = 0;
    return copies.map((copy) =>
      copy ? this.#localHit(copy) : this.#freshValueOf(found?.[next++]?.entry)
    );
  }

  /** Stores a value, with a new lifetime and new tags. */
  set(
    key: string,
    value: V,
    options?: CacheSetOptions & CacheTagOptions & CacheWaitOptions,
  ): Promise<void>;
  /** The same, without tags. */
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

  /** Removes a key, and resolves to whether it had a value that had not expired. */
  async delete(key: string, options: CacheWaitOptions = {}): Promise<boolean> {
    const call = this.#beginWith("delete", key, options);
    const text = await this.#turns.take(call, false, () => {
      this.#loads.forget(key);
      return this.#entries.remove(call, call.storeKey);
    });
    return await this.#entries.wasValue(call, text);
  }

  /** Removes every entry that has a tag, in one step however many they are. */
  async deleteTag(tag: string, options: CacheWaitOptions = {}): Promise<void> {
    const name = encodeTag("delete a cache tag", "tag", tag);
    const call = this.#begin(`delete the cache tag ${show(tag)}`, options);
    await this.#sweep(call, name, () => this.#entries.remove(call, this.#tags.prefix + name));
  }

  /**
   * Removes every key that starts with this cache's `prefix`, and so also those of a cache whose
   * prefix starts with it. With no prefix, keys in Redis that no cache wrote are left.
   */
  async clear(options: CacheWaitOptions = {}): Promise<void> {
    const call = this.#begin(`clear the cache entries under ${show(this.#prefix)}`, options);
    if (!this.#canClear) {
      throw new TypeError(`Cannot ${call.action}: the store does not support "clear"`);
    }
    await this.#sweep(call, undefined, () => this.#entries.clear(call, this.#prefix));
  }

  /**
   * Resolves to the value of a key, from `loader` if the store lacks it. Simultaneous misses on
   * this cache share one load, with the loader and options of the first. If any process sets or
   * deletes the key during the load, that wins: those who were waiting get the loaded value, but it
   * is not stored. Nor is a failure, `undefined`, or the result of a load that takes over ten
   * minutes without a `loadTimeout` that allows for it.
   */
  getOrLoad<Loaded extends V | undefined = V>(
    key: string,
    loader: CacheLoader<string, Loaded>,
    options?: CacheLoadOptions<Exclude<Loaded, undefined>> & CacheTagOptions,
  ): Promise<V | Loaded>;
  /** The same, with a fixed `ttl`. */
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
    if (turn && !this.#link.isAway) {
      await abortable(turn, call.signal);
      call.signal?.throwIfAborted();
    }
    const written = this.#local?.get(call.storeKey);
    if (written) return this.#localHit(written);
    const load = (signal: AbortSignal): unknown => {
      this.#stats.loads++;
      return loader(key, signal);
    };
    return (await this.#loads.join(call, { loader: load, ttl, tags, timeout }))?.copy();
  }

  /**
   * Refuses further calls, and resolves once the writes and requests under way have ended. Loads
   * still answer their callers, but store nothing and hold up no other process, and refreshes are
   * aborted. The store, its entries and its client are left as they are. An abort ends the wait, and
   * the cache is closed all the same.
   */
  async close(options: CacheWaitOptions = {}): Promise<void> {
    const signal = signalOf("close a shared cache", options);
    this.#isClosed = true;
    const finish = (): Promise<void> => {
      this.#loads.releaseLeases();
      const ended = this.#link.close();
      this.#loads.stopRefreshes();
      this.#local?.close();
      return ended;
    };
    const writes = [...this.#sweeps, this.#turns.ofAll()].filter(Boolean);
    await abortable(writes.length > 0 ? Promise.allSettled(writes).then(finish) : finish(), signal);
  }

  /** Does `close()`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #localHit(copy: Entry): V {
    this.#stats.hits++;
    this.#stats.localHits++;
    return copy.copy() as V;
  }

  /** Counts a read of the store, and returns its value unless that has expired. */
  #freshValueOf(entry: Entry | undefined): V | undefined {
    const isHit = this.#entries.isWithin(entry, 0);
    this.#stats[isHit ? "hits" : "misses"]++;
    return isHit ? entry!.copy() as V : undefined;
  }

  /** The local copy, if no write is under way. The error context is built only on a miss. */
  #settledCopy(key: string): Entry | undefined {
    return this.#isClosed || this.#turns.has(key)
      ? undefined
      : this.#local?.get(this.#prefix + key);
  }

  #begin(action: string, options: CacheWaitOptions): Call {
    const signal = signalOf(action, options);
    signal?.throwIfAborted();
    if (this.#isClosed) throw new Error(`Cannot ${action}: the cache is closed`);
    return { action, key: undefined, signal };
  }

  #beginWith(verb: string, key: string, options: CacheWaitOptions): KeyCall {
    checkKey(`${verb} a cache entry`, "key", key);
    const storeKey = this.#prefix + key;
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

/** UTF-8 turns every lone surrogate into one character, so such keys would collide in Redis. */
function checkKey(action: string, name: string, key: string): void {
  checkString(action, name, key);
  if (/\p{Surrogate}/u.test(key)) refuse(action, name, "well-formed text", key, "string");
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
