import { bindContext } from "../../internal/async_context.ts";
import { checkChoice, checkFunction, checkLimit, refuse } from "../../internal/check.ts";
import { type Clock, clockOf } from "../../internal/clock.ts";
import { FrequencyTable } from "./frequency_table.ts";
import { LruTable } from "./lru_table.ts";
import type { EvictionPolicy, EvictionReason, MemoryCacheOptions } from "./options.ts";

type Eviction<K, V> = [key: K, value: V, reason: EvictionReason];

const FIRST_PURGE_SIZE = 1024;

/** Checks an `eviction` option, which may be absent. */
export function checkEviction(action: string, name: string, value?: EvictionPolicy): void {
  if (value !== undefined) checkChoice(action, name, value, ["recency", "frequency"]);
}

/** Holds a `MemoryCache`'s entries, enforces its limits and expiry, and calls `onEvict`. */
export class Entries<K, V> {
  /** `clear` replaces it, so it must be read again after any call of user code. */
  table: LruTable<K, V>;
  /** The number of entries that were evicted to make room. */
  evictions = 0;
  readonly #Table: new (max: number) => LruTable<K, V>;
  readonly #clock: Clock;
  readonly #max: number;
  readonly #maxSize: number;
  readonly #grace: number;
  readonly #sizeOf: MemoryCacheOptions<K, V>["sizeOf"];
  readonly #onEvict: MemoryCacheOptions<K, V>["onEvict"];
  /** The size at which `put` next purges. */
  #purgeSize: number;

  /** An entry is kept for `grace` past its expiry. */
  constructor(
    action: string,
    options: MemoryCacheOptions<K, V>,
    { grace, purgesOnGrowth }: { grace: number; purgesOnGrowth: boolean },
  ) {
    const { max = Infinity, maxSize = Infinity, sizeOf, eviction, onEvict } = options;
    checkLimit(action, "max", max, 1);
    if (!(typeof maxSize === "number" && maxSize > 0)) {
      refuse(action, "maxSize", "a positive number", maxSize, "number");
    }
    if (sizeOf !== undefined) checkFunction(action, "sizeOf", sizeOf);
    else if (maxSize < Infinity) refuse(action, "sizeOf", 'a function, for "maxSize"', sizeOf);
    checkEviction(action, "eviction", eviction);
    if (onEvict !== undefined) checkFunction(action, "onEvict", onEvict);
    this.#Table = eviction === "frequency" ? FrequencyTable : LruTable;
    this.table = new this.#Table(max);
    this.#clock = clockOf(action, options.now);
    this.#max = max;
    this.#maxSize = maxSize;
    this.#grace = grace;
    this.#sizeOf = sizeOf;
    this.#onEvict = onEvict && bindContext(onEvict);
    this.#purgeSize = purgesOnGrowth ? FIRST_PURGE_SIZE : Infinity;
  }

  /** Reads the clock, unless neither the entries nor a new one with `ttl` can expire. */
  now(ttl: number = Infinity): number {
    return ttl !== Infinity || this.table.timed ? this.#clock() : 0;
  }

  /** The slot of a key's fresh entry, or 0. An entry that is `grace` past its expiry is removed. */
  find(key: K, grace?: number): number {
    const slot = this.table.find(key);
    if (slot === 0) return 0;
    const expiry = this.table.expiryAt(slot);
    if (expiry === Infinity) return slot;
    const now = this.#clock();
    if (expiry > now) return slot;
    if (expiry + (grace ?? this.#grace) <= now) this.remove(slot, "expired");
    return 0;
  }

  /** The slot of a key whose entry is less than `window` past its expiry, or 0. */
  findWithin(key: K, window: number): number {
    const slot = this.table.find(key);
    return slot !== 0 && this.table.expiryAt(slot) + window > this.now() ? slot : 0;
  }

  /** The slots of the entries that expire after `time`, least recently used first. */
  listAfter(time: number): number[] {
    return this.table.list().filter((slot) => this.table.expiryAt(slot) > time);
  }

  /** Calls `sizeOf`, if there is one. It may throw, so this comes before any change. */
  measure(key: K, value: V): number | undefined {
    const sizeOf = this.#sizeOf;
    if (sizeOf === undefined) return undefined;
    const size = sizeOf(value, key);
    if (!(Number.isFinite(size) && size >= 0)) {
      refuse("set a cache entry", "sizeOf(value, key)", "a non-negative number", size, "number");
    }
    return size;
  }

  /** Stores a value. With `isSwap` the caller takes the old value, so `onEvict` does not get it. */
  put(key: K, value: V, size: number | undefined, ttl: number, now: number, isSwap = false): void {
    if (size !== undefined) return this.#putSized(key, value, size, ttl, now, isSwap);
    const { table } = this;
    const onEvict = this.#onEvict;
    const slot = table.findToWrite(key);
    let eviction: Eviction<K, V> | undefined;
    if (slot !== 0) {
      if (onEvict && !isSwap && !Object.is(table.valueAt(slot), value)) {
        eviction = this.#describe(slot, "replaced", now);
      }
      table.update(slot, value, now + ttl);
    } else if (table.size === this.#max) {
      const victim = table.victim(0);
      if (onEvict) eviction = this.#describe(victim, "capacity", now);
      this.evictions++;
      table.replace(victim, key, value, now + ttl);
    } else {
      table.add(key, value, now + ttl);
      if (table.size >= this.#purgeSize) this.purge(now);
    }
    if (eviction) onEvict!(...eviction);
  }

  /** Removes the entries that are past their grace, and returns how many there were. */
  purge(now: number): number {
    const { table } = this;
    const slots = table.timed
      ? table.list().filter((slot) => table.expiryAt(slot) + this.#grace <= now)
      : [];
    this.#schedulePurge(table.size - slots.length);
    this.removeAll(slots, "expired", now);
    return slots.length;
  }

  /** Removes every entry, and frees the memory. */
  clear(): void {
    const now = this.now();
    const slots = this.#onEvict ? this.table.list() : [];
    const evictions = slots.map((slot) => this.#describe(slot, "cleared", now));
    this.table = new this.#Table(this.#max);
    this.#schedulePurge(0);
    this.#report(evictions);
  }

  /** Removes an entry, and reports it. */
  remove(slot: number, reason: EvictionReason): void {
    const onEvict = this.#onEvict;
    const key = this.table.keyAt(slot);
    const value = this.table.valueAt(slot);
    this.table.remove(slot);
    onEvict?.(key, value, reason);
  }

  /** Removes all the slots before it reports any, and returns how many had not expired. */
  removeAll(slots: number[], reason: EvictionReason, now: number): number {
    const evictions = this.#onEvict ? slots.map((slot) => this.#describe(slot, reason, now)) : [];
    let live = 0;
    for (const slot of slots) {
      if (this.table.expiryAt(slot) > now) live++;
      this.table.remove(slot);
    }
    this.#report(evictions);
    return live;
  }

  /** Separate from `put`, because one value may evict many entries, and that needs a list. */
  #putSized(key: K, value: V, size: number, ttl: number, now: number, isSwap: boolean): void {
    const { table } = this;
    const evictions: Eviction<K, V>[] = [];
    const fits = size <= this.#maxSize;
    let slot = table.findToWrite(key);
    if (slot !== 0) {
      const stays = fits && Object.is(table.valueAt(slot), value);
      if (!stays && !isSwap) evictions.push(this.#describe(slot, "replaced", now));
      if (fits) {
        table.update(slot, value, now + ttl);
        table.weigh(slot, 0);
      } else table.remove(slot);
    }
    if (fits) {
      // An entry that is being rewritten has its place already, and must stay.
      const kept = slot === 0 ? 0 : 1;
      const isFull = () => table.size - kept === this.#max || table.weight + size > this.#maxSize;
      while (table.size > kept && isFull()) {
        const victim = table.victim(slot);
        evictions.push(this.#describe(victim, "capacity", now));
        this.evictions++;
        table.evict(victim);
      }
      slot ||= table.add(key, value, now + ttl);
      table.weigh(slot, size);
    }
    if (this.#onEvict) this.#report(evictions);
    if (this.table.size >= this.#purgeSize) this.purge(now);
  }

  /** Waiting until the size has doubled keeps the cost of purging constant for each write. */
  #schedulePurge(size: number): void {
    if (this.#purgeSize !== Infinity) this.#purgeSize = Math.max(size * 2, FIRST_PURGE_SIZE);
  }

  #describe(slot: number, reason: EvictionReason, now: number): Eviction<K, V> {
    const { table } = this;
    const isLive = table.expiryAt(slot) > now;
    return [table.keyAt(slot), table.valueAt(slot), isLive ? reason : "expired"];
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
