import { TimeoutError } from "../errors/timeout_error.ts";
import { wrapError } from "../errors/wrap_error.ts";
import { abortable } from "../internal/abortable.ts";
import { checkDuration, checkFunction, checkString, refuse } from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { show } from "../internal/show.ts";
import { startTimer } from "../internal/timer.ts";
import { Loads } from "./_loads.ts";
import { createLease, decodeValue, encodeValue, isEntry } from "./_stored_format.ts";
import { ttlOf } from "./_ttl.ts";
import { memoryStore } from "./memory_store.ts";
import type { CacheLoader, CacheSetOptions, CacheStore, CacheWaitOptions } from "./types.ts";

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
}

/** One call of a method: what completes "Cannot …", the key in the store, and what aborts it. */
interface Call {
  action: string;
  key: string;
  signal: AbortSignal | undefined;
}

/** How long a lease stays when its load is aborted or its process dies. */
const LEASE_TTL = 600_000;

/**
 * A cache of JSON values that behaves the same in memory and, through `redisStore` from
 * `@haversack/util/cache/redis`, across processes. Every read gives a fresh copy, and a value that
 * JSON would change, such as a `Date` or `NaN`, is refused with a `TypeError`.
 *
 * If the store fails or is silent, the call rejects with an error that names the key. A write that
 * was timed out or aborted may still take effect.
 *
 * ### Stored format
 *
 * An entry is UTF-8 text under `prefix + key`, and expires by the store's own means. The number is
 * the version of the format; later releases keep reading version 1, and unknown fields are ignored.
 *
 * | text | meaning |
 * | --- | --- |
 * | `{"haversack":1,"value":<JSON>}` | a value |
 * | `{"haversack":1,"loading":"<token>"}`, without spaces | no value; `getOrLoad` is fetching one |
 *
 * The second form expires after ten minutes, in case its load never ends. Any other text makes
 * `get` and `getOrLoad` reject with a `ParseError`, and stays until `set` or `delete` is called.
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
  /** Gone once the cache is closed. */
  #store: CacheStore | undefined;
  readonly #ttl: number;
  readonly #prefix: string;
  readonly #timeout: number;
  readonly #loads = new Loads<string, string | undefined>();
  readonly #requests = new Set<Promise<unknown>>();

  /** Creates a cache. It makes no request until it is used. */
  constructor(options: SharedCacheOptions = {}) {
    const action = "create a shared cache";
    this.#ttl = ttlOf(action, options, Infinity);
    // This slip would keep the entries in memory, and seem to work.
    if ("get" in options) refuse(action, "options", "{ store } and not a bare store", options);
    const { store = memoryStore(), prefix = "", timeout = 5000 } = options;
    const methods = ["get", "set", "delete", "compareAndSet"] as const;
    if (methods.some((method) => typeof store?.[method] !== "function")) {
      refuse(action, "store", "a store, such as redisStore(client)", store);
    }
    checkKey(action, "prefix", prefix);
    checkDuration(action, "timeout", timeout);
    this.#store = store;
    this.#prefix = prefix;
    this.#timeout = timeout;
  }

  /** Resolves to the value of a key, or to `undefined` if it has none. */
  async get(key: string, options: CacheWaitOptions = {}): Promise<V | undefined> {
    const call = this.#begin("get", key, options);
    const text = await this.#request(call, (store) => store.get(call.key));
    return isEntry(text) ? decodeValue(call.action, text) as V : undefined;
  }

  /** Stores a value, with a new lifetime. */
  async set(
    key: string,
    value: V,
    options: CacheSetOptions & CacheWaitOptions = {},
  ): Promise<void> {
    const call = this.#begin("set", key, options);
    const ttl = toWhole(ttlOf(call.action, options, this.#ttl));
    const text = encodeValue(call.action, value);
    this.#loads.forget(key);
    if (ttl === 0) await this.#request(call, (store) => store.delete(call.key));
    else await this.#request(call, (store) => store.set(call.key, text, ttl));
  }

  /** Removes a key, and resolves to whether it had a value. */
  async delete(key: string, options: CacheWaitOptions = {}): Promise<boolean> {
    const call = this.#begin("delete", key, options);
    this.#loads.forget(key);
    return isEntry(await this.#request(call, (store) => store.delete(call.key)));
  }

  /**
   * Resolves to the value of a key, from `loader` if the store lacks it. Simultaneous misses on
   * this cache share one load, with the loader and `ttl` of the first. If any process sets or
   * deletes the key during the load, that wins: those who wait get the loaded value, but it is not
   * stored. Nor is a failure, `undefined`, or the result of a load that takes over ten minutes.
   */
  async getOrLoad<Loaded extends V | undefined = V>(
    key: string,
    loader: CacheLoader<string, Loaded>,
    options: CacheSetOptions & CacheWaitOptions = {},
  ): Promise<V | Loaded> {
    const call = this.#begin("load", key, options);
    checkFunction(call.action, "loader", loader);
    const ttl = toWhole(ttlOf(call.action, options, this.#ttl));
    const text = await this.#loads.join(
      key,
      call.signal,
      (signal, isCurrent) =>
        this.#load({ ...call, signal }, () => loader(key, signal), ttl, isCurrent),
    );
    return (text === undefined ? undefined : decodeValue(call.action, text)) as V | Loaded;
  }

  /**
   * Refuses further calls, and resolves once the requests already sent have ended. Loads under way
   * still answer their callers, but store nothing. The store, its entries and its client are left
   * as they are. An abort ends the wait, and the cache is closed all the same.
   */
  async close(options: CacheWaitOptions = {}): Promise<void> {
    const signal = signalOf("close a shared cache", options);
    this.#store = undefined;
    await abortable(Promise.allSettled(this.#requests), signal);
  }

  /** Does `close()`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #begin(verb: string, key: string, options: CacheWaitOptions): Call {
    checkKey(`${verb} a cache entry`, "key", key);
    const action = `${verb} the cache entry ${show(this.#prefix + key)}`;
    const signal = signalOf(action, options);
    signal?.throwIfAborted();
    if (this.#store === undefined) throw new Error(`Cannot ${action}: the cache is closed`);
    return { action, key: this.#prefix + key, signal };
  }

  /**
   * A lease goes under the key before the loader starts, and the result replaces only that lease.
   * So a `set` or `delete` from anywhere, by removing the lease, keeps the stale result out.
   */
  async #load(
    call: Call,
    load: () => unknown,
    ttl: number,
    isCurrent: () => boolean,
  ): Promise<string | undefined> {
    const found = await this.#request(call, (store) => store.get(call.key));
    if (isEntry(found)) return found;
    const lease = ttl > 0 && isCurrent() ? await this.#claim(call, found) : undefined;
    if (isEntry(lease)) return lease;
    const settle = async (text: string | undefined): Promise<void> => {
      if (lease === undefined) return;
      await this.#request(call, (store) => store.compareAndSet(call.key, lease, text, ttl));
    };

    let text: string | undefined;
    try {
      call.signal?.throwIfAborted();
      const value = await load();
      text = value === undefined ? undefined : encodeValue(call.action, value);
    } catch (error) {
      // The loader's error is the one to report, and a lease that stays expires by itself.
      await settle(undefined).catch(() => {});
      throw error;
    }
    await settle(text);
    return text;
  }

  /** Puts a lease under a key that held `found`, and resolves to what the key holds afterwards. */
  async #claim(call: Call, found: string | undefined): Promise<string | undefined> {
    // Another load's lease is shared and renewed, so that the first to finish is stored.
    const lease = found ?? createLease();
    const claim = (store: CacheStore) => store.compareAndSet(call.key, found, lease, LEASE_TTL);
    const held = await this.#request(call, claim);
    return held === found ? lease : held;
  }

  /** Sends one request within the time limit. Once the cache is closed, it sends nothing. */
  async #request<T>(call: Call, send: (store: CacheStore) => Promise<T>): Promise<T | undefined> {
    const { action, signal } = call;
    const store = this.#store;
    const timeout = this.#timeout;
    signal?.throwIfAborted();
    if (store === undefined) return undefined;

    let stopTimer!: () => void;
    let unwatch!: () => void;
    const request = new Promise<T>((resolve, reject) => {
      stopTimer = startTimer(() => {
        const message = `Cannot ${action}: the store did not answer within ${timeout} ms`;
        reject(new TimeoutError(message, { timeout }));
      }, timeout);
      unwatch = onAbort(signal, () => reject(signal!.reason));
      new Promise<T>((resolve) => resolve(send(store)))
        .then(resolve, (error) => reject(wrapError(`Cannot ${action}`, error)));
    });
    this.#requests.add(request);
    try {
      return await request;
    } finally {
      this.#requests.delete(request);
      stopTimer();
      unwatch();
    }
  }
}

/** UTF-8 turns every lone surrogate into one character, so such keys would collide in Redis. */
function checkKey(action: string, name: string, key: string): void {
  checkString(action, name, key);
  if (/\p{Surrogate}/u.test(key)) refuse(action, name, "well-formed text", key, "string");
}

function toWhole(ttl: number): number {
  return ttl > Number.MAX_SAFE_INTEGER ? Infinity : Math.ceil(ttl);
}
