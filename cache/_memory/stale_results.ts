import type { Report } from "../_reporter.ts";
import type { StaleWindows } from "../_ttl.ts";
import { MemoryCache } from "../memory_cache.ts";
import type { EvictionPolicy } from "./options.ts";

interface Remembered<Result> {
  readonly result: Result;
  readonly expiry: number;
  /** The call that is to replace the result, while its promise is pending. */
  next?: Result | undefined;
}

interface Settings {
  readonly ttl: number;
  readonly max: number;
  readonly eviction: EvictionPolicy | undefined;
  readonly stale: StaleWindows;
  readonly now: () => number;
  readonly report: Report<void>;
}

/**
 * The results of a memoized function, where they serve past their `ttl`. `getOrLoad` cannot do
 * this job, since it would turn every result into a promise.
 */
export class StaleResults<Result> {
  readonly #settings: Settings;
  readonly #cache: MemoryCache<unknown, Remembered<Result>>;

  constructor(settings: Settings) {
    const { ttl, max, eviction, stale, now } = settings;
    this.#settings = settings;
    this.#cache = new MemoryCache({ ttl: ttl + stale.grace, max, eviction, now });
  }

  /** Gives the result under `key`, from `call` where none serves. */
  get(key: unknown, call: () => Result): Result {
    const { stale, now, report } = this.#settings;
    const old = this.#cache.get(key);
    if (old === undefined) return this.#remember(key, call());
    const age = now() - old.expiry;
    if (age < 0) return old.result;
    const isBackground = age < stale.whileRevalidate;
    try {
      const next = old.next ?? this.#refresh(key, old, call, isBackground);
      return isBackground ? old.result : next;
    } catch (error) {
      if (!isBackground && !this.#canFallBack(key, old)) throw error;
      report(error);
      return old.result;
    }
  }

  clear(): void {
    this.#cache.clear();
  }

  #refresh(
    key: unknown,
    old: Remembered<Result>,
    call: () => Result,
    isBackground: boolean,
  ): Result {
    const result = call();
    if (!(result instanceof Promise)) {
      return this.#holds(key, old) ? this.#remember(key, result) : result;
    }
    const next = result.then((value) => {
      if (this.#holds(key, old)) this.#remember(key, result);
      return value;
    }, (error) => {
      old.next = undefined;
      const fallsBack = this.#canFallBack(key, old);
      if (fallsBack || isBackground) this.#settings.report(error);
      if (fallsBack) return old.result;
      throw error;
    });
    next.catch(() => {});
    return old.next = next as Result;
  }

  #remember(key: unknown, result: Result): Result {
    const { ttl, now } = this.#settings;
    const remembered = { result, expiry: now() + ttl };
    this.#cache.set(key, remembered);
    if (result instanceof Promise) {
      result.catch(() => this.#holds(key, remembered) && this.#cache.delete(key));
    }
    return result;
  }

  #holds(key: unknown, remembered: Remembered<Result>): boolean {
    return this.#cache.peek(key, { allowStale: true }) === remembered;
  }

  #canFallBack(key: unknown, old: Remembered<Result>): boolean {
    const { stale, now } = this.#settings;
    return this.#holds(key, old) && now() < old.expiry + stale.ifError;
  }
}
