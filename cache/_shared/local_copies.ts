import { checkLimit, checkObject } from "../../internal/check.ts";
import { type Clock, clockOf } from "../../internal/clock.ts";
import { checkEviction } from "../_memory/entries.ts";
import { checkPositiveDuration } from "../_ttl.ts";
import { MemoryCache, type MemoryCacheOptions } from "../memory_cache.ts";
import type { CacheStore } from "../types.ts";
import { type Entry, TAG_MARK } from "./format.ts";

/** The moment at which a request was sent. */
export interface Mark {
  /** How many changes had been reported. */
  readonly changes: number;
  readonly time: number;
}

/** Past this many, the recent changes are forgotten, and answers under way are not kept. */
const MOST_RECENT_CHANGES = 4096;

/**
 * The copies that one process keeps, by their keys in the store. A reply is kept only if no
 * change to its key or tags has been reported since the request was sent.
 */
export class LocalCopies {
  readonly #copies: MemoryCache<string, Entry>;
  readonly #prefix: string;
  readonly #ttl: number;
  readonly #clock: Clock;
  readonly #date: Clock;
  /** The keys of the copies that have a tag, by the tag's key. */
  readonly #tagged = new Map<string, Set<string>>();
  /** The number of each key's last change. */
  readonly #recent = new Map<string, number>();
  #changes = 0;
  /** The number of the last change that may have concerned any key. */
  #floor = 0;
  /** Whether invalidations may be missed, or the cache is closed. */
  #isCutOff = false;
  #unwatch: (() => void) | undefined;

  constructor(
    action: string,
    prefix: string,
    options: Pick<MemoryCacheOptions<string, Entry>, "max" | "ttl" | "eviction">,
    now: Clock | undefined,
    date: Clock,
  ) {
    checkObject(action, "local", options);
    const { max = 1000, ttl = 5000, eviction } = options;
    checkLimit(action, "local.max", max, 1);
    checkPositiveDuration(action, "local.ttl", ttl);
    checkEviction(action, "local.eviction", eviction);
    this.#prefix = prefix;
    this.#ttl = ttl;
    this.#clock = clockOf(action, now);
    this.#date = date;
    this.#copies = new MemoryCache({
      max,
      eviction,
      now,
      onEvict: (key, entry) => this.#untag(key, entry),
    });
  }

  /** Follows the changes in a store, and calls `proceed` once that has begun or failed. */
  watch(store: CacheStore, report: (error: unknown) => void, proceed: () => void): void {
    if (store.watch === undefined) return proceed();
    const hear = (isCutOff: boolean): void => {
      this.#isCutOff = isCutOff;
      this.dropAll();
      proceed();
    };
    const onLost = (error: unknown): void => {
      report(error);
      hear(true);
    };
    this.#isCutOff = true;
    try {
      this.#unwatch = store.watch(this.#prefix, {
        onChange: (key) => key === undefined ? this.dropAll() : this.drop(key),
        onReady: () => hear(false),
        onLost,
      });
    } catch (error) {
      onLost(error);
    }
  }

  get(key: string): Entry | undefined {
    return this.#copies.get(key);
  }

  mark(): Mark {
    return { changes: this.#changes, time: this.#clock() };
  }

  /** Keeps an entry that had `ttl` left in the store at `asked`, and whose tags held at `checked`. */
  keep(key: string, entry: Entry, ttl: number, asked: Mark, checked: Mark = asked): void {
    const tagKeys = this.#tagKeysOf(entry);
    if (this.#isCutOff || this.#hasChanged(key, asked)) return;
    if (tagKeys.some((tagKey) => this.#hasChanged(tagKey, checked))) return;
    const elapsed = this.#clock() - asked.time;
    const left = Math.min(Math.min(this.#ttl, ttl) - elapsed, entry.freshUntil - this.#date());
    if (left <= 0) return;
    this.#copies.set(key, entry, { ttl: left });
    for (const tagKey of this.#copies.has(key) ? tagKeys : []) {
      this.#tagged.set(tagKey, (this.#tagged.get(tagKey) ?? new Set<string>()).add(key));
    }
  }

  /** Notes a change to the key of an entry or of a tag. */
  drop(key: string): void {
    if (this.#recent.size === MOST_RECENT_CHANGES) this.#forgetChanges();
    this.#recent.set(key, ++this.#changes);
    this.#copies.delete(key);
    for (const tagged of this.#tagged.get(key) ?? []) this.#copies.delete(tagged);
  }

  dropAll(): void {
    this.#forgetChanges();
    this.#copies.clear();
  }

  close(): void {
    this.#unwatch?.();
    this.#unwatch = undefined;
    this.#isCutOff = true;
    this.dropAll();
  }

  #forgetChanges(): void {
    this.#recent.clear();
    this.#floor = ++this.#changes;
  }

  #hasChanged(key: string, since: Mark): boolean {
    return (this.#recent.get(key) ?? this.#floor) > since.changes;
  }

  #tagKeysOf(entry: Entry): string[] {
    return Array.from(entry.tags.keys(), (name) => this.#prefix + TAG_MARK + name);
  }

  #untag(key: string, entry: Entry): void {
    for (const tagKey of this.#tagKeysOf(entry)) {
      const keys = this.#tagged.get(tagKey);
      if (keys?.delete(key) && keys.size === 0) this.#tagged.delete(tagKey);
    }
  }
}
