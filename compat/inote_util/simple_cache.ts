import { MemoryCache } from "../../cache/memory_cache.ts";
import { legacyClass } from "./_legacy_class.ts";
import type { LegacyTimer } from "./async_util.ts";

const DEFAULT_TTL = 5 * 60_000;

/** Options for a {@linkcode SimpleCache}. */
export interface SimpleCacheOptions<V> {
  /** How long an entry lives, in milliseconds. Default: 5 minutes. */
  default_ttl?: number | null | undefined;
  /** An alias of `default_ttl`. */
  ttl?: number | null | undefined;
  /** What a read gives for a key that has no value. */
  default_value?: V | undefined;
  /** How often expired entries are removed, in milliseconds. By default only reads remove them. */
  purge_interval?: number | null | undefined;
}

/** Options for the methods of a {@linkcode SimpleCache}. */
export interface SimpleCacheEntryOptions<V> {
  /** In a write, how long the entry lives. Default: that of the cache. */
  ttl?: number | null | undefined;
  /** In a read, also sees entries that have expired but are not yet removed. */
  ignore_ttl?: boolean | undefined;
  /** In a read, what to give for a key that has no value. Default: that of the cache. */
  default?: V | undefined;
}

/** A cache whose entries expire. Keys are turned into strings. Modern: `MemoryCache` in `cache`. */
export interface SimpleCache<V = unknown> {
  /** The lifetime of new entries. Modern: the option `ttl`. */
  default_ttl: number;
  /** What a read gives for a key that has no value. Modern: `get(key) ?? value`. */
  default_value: V | undefined;
  /** The purge timer, which does not keep the process alive. Modern: the option `purgeInterval`. */
  purge_worker: LegacyTimer | null;
  /** Sets the lifetime of new entries; `null` is 5 minutes. Modern: the option `ttl`. */
  set_default_ttl(ttl: number | null | undefined): void;
  /** Sets `default_value`. Modern: `get(key) ?? value`. */
  set_default_value(value: V | undefined): void;
  /** Replaces the purge timer; `null` or 0 stops it. Modern: the option `purgeInterval`. */
  set_purge_interval(interval: number | null | undefined): void;
  /** Stops the purge timer. Modern: `close`. */
  clear_purge_interval(): void;
  /** Gives the value of a key, or the default. Modern: `get`. */
  get(key: string | number, options?: SimpleCacheEntryOptions<V> | null): V | undefined;
  /** Tells whether a key has a value. Modern: `has`. */
  contains(key: string | number, options?: SimpleCacheEntryOptions<V> | null): boolean;
  /** An alias of `contains`. Modern: `has`. */
  contains_key: this["contains"];
  /** Stores a value. Modern: `set`. */
  put(key: string | number, value: V, options?: SimpleCacheEntryOptions<V> | null): void;
  /** An alias of `put`. Modern: `set`. */
  set: this["put"];
  /** Stores a value, and gives what `get` gave before. Modern: `swap`. */
  get_put(
    key: string | number,
    value: V,
    options?: SimpleCacheEntryOptions<V> | null,
  ): V | undefined;
  /** An alias of `get_put`. Modern: `swap`. */
  get_set: this["get_put"];
  /** Lists the keys, in the order in which they came. Modern: `keys`. */
  keys(options?: SimpleCacheEntryOptions<V> | null): string[];
  /** Lists the values, in the order of `keys`. Modern: `values`. */
  values(options?: SimpleCacheEntryOptions<V> | null): V[];
  /** Lists the keys with their values. Modern: `entries`. */
  pairs(options?: SimpleCacheEntryOptions<V> | null): [string, V][];
  /** Removes a key. Modern: `delete`. */
  clear(key: string | number): void;
  /** Removes a key, and gives what `get` gave before. Modern: `take`. */
  get_clear: this["get"];
  /** Removes the keys that match. Modern: `deleteMatching`. */
  clear_matching(pattern: RegExp | string): void;
  /** Removes every entry. Modern: `clear`. */
  clear_all(): void;
  /** Removes the entries that have expired. Modern: `purge`. */
  purge_expired_entries(): void;
}

/**
 * Makes an empty cache. Modern: `MemoryCache` in `cache`.
 *
 * @example
 * ```ts
 * import { SimpleCache } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const stock = new SimpleCache<number>({ default_ttl: 60_000, default_value: 0 });
 * stock.put("pears", 12);
 * assert.deepEqual([stock.get("pears"), stock.get("figs")], [12, 0]);
 * ```
 */
export const SimpleCache: new <V = unknown>(
  options?: SimpleCacheOptions<V> | null,
) => SimpleCache<V> = /* @__PURE__ */ legacyClass({
  name: "SimpleCache",
  methods: [
    "set_default_ttl",
    "set_default_value",
    "set_purge_interval",
    "clear_purge_interval",
    "get",
    "contains",
    "contains_key",
    "put",
    "set",
    "get_put",
    "get_set",
    "keys",
    "values",
    "pairs",
    "clear",
    "get_clear",
    "clear_matching",
    "clear_all",
    "purge_expired_entries",
  ],
  create(self: SimpleCache, options?: SimpleCacheOptions<unknown> | null) {
    const settings = settingMethods(self);
    settings.set_default_ttl(options?.default_ttl ?? options?.ttl);
    settings.set_default_value(options?.default_value);
    settings.set_purge_interval(options?.purge_interval);
    return { ...settings, ...entryMethods(self) };
  },
}) as never;

type Setting = `set_${string}` & keyof SimpleCache | "clear_purge_interval";
type Field = "default_ttl" | "default_value" | "purge_worker";
type ReadOptions = SimpleCacheEntryOptions<unknown> | null | undefined;

function settingMethods(self: SimpleCache): Pick<SimpleCache, Setting> {
  const setPurgeInterval = (interval?: number | null): void => {
    clearInterval(self.purge_worker ?? undefined);
    self.purge_worker = null;
    if (!(Number(interval) > 0)) return;
    // A longer delay would make the timer fire every millisecond.
    const delay = Math.min(Number(interval), 2 ** 31 - 1);
    self.purge_worker = setInterval(() => self.purge_expired_entries(), delay);
    (self.purge_worker as { unref?: () => void }).unref?.();
  };
  return {
    set_default_ttl: (ttl) => void (self.default_ttl = ttl ?? DEFAULT_TTL),
    set_default_value: (value) => void (self.default_value = value),
    set_purge_interval: setPurgeInterval,
    clear_purge_interval: () => setPurgeInterval(null),
  };
}

function entryMethods(self: SimpleCache): Omit<SimpleCache, Setting | Field> {
  // The typed cache lists by last use, so each entry notes its place in the order of arrival.
  const cache = new MemoryCache<string, { value: unknown; place: number }>({
    purgeInterval: Infinity,
  });
  let arrivals = 0;
  const reading = (options: ReadOptions) => ({ allowStale: options?.ignore_ttl });
  return {
    get(key, options) {
      const entry = cache.get(String(key), reading(options));
      if (entry) return entry.value;
      return options?.default === undefined ? self.default_value : options.default;
    },
    contains: (key, options) => cache.has(String(key), reading(options)),
    contains_key: (key, options) => self.contains(key, options),
    put(key, value, options) {
      const place = cache.get(String(key), { allowStale: true })?.place ?? arrivals++;
      const ttl = Math.max(options?.ttl ?? self.default_ttl, 0);
      cache.set(String(key), { value, place }, { ttl });
    },
    set: (key, value, options) => self.put(key, value, options),
    get_put(key, value, options) {
      const previous = self.get(key, options);
      self.put(key, value, options);
      return previous;
    },
    get_set: (key, value, options) => self.get_put(key, value, options),
    keys: (options) => self.pairs(options).map(([key]) => key),
    values: (options) => self.pairs(options).map(([, value]) => value),
    pairs: (options) =>
      cache.entries(reading(options))
        .sort(([, a], [, b]) => a.place - b.place)
        .map(([key, { value }]) => [key, value]),
    clear: (key) => void cache.delete(String(key)),
    get_clear(key, options) {
      const previous = self.get(key, options);
      self.clear(key);
      return previous;
    },
    clear_matching: (pattern) =>
      void cache.deleteMatching(typeof pattern === "string" ? new RegExp(pattern) : pattern),
    clear_all: () => cache.clear(),
    purge_expired_entries: () => void cache.purge(),
  };
}
