/**
 * A sliding-window rate limiter with a limit for each key.
 *
 * @module
 */

import { checkDuration, checkLimit, checkObject, refuse } from "../internal/check.ts";
import { type Clock, clockOf } from "../internal/clock.ts";
import { Chain, type Link } from "../internal/linked_list.ts";
import { signalOf } from "../internal/on_abort.ts";
import { RateWindow } from "../internal/rate_window.ts";
import { keepAwake, startTimer } from "../internal/timer.ts";
import { WaitLine } from "../internal/wait_line.ts";
import { isPlainObject } from "../object/is_plain_object.ts";

/** Options for a {@linkcode RateLimiter}. */
export interface RateLimiterOptions {
  /** The most turns that one key gets in any span of `interval`. */
  count: number;
  /** The length of that span, in milliseconds. */
  interval: number;
  /**
   * The clock, in milliseconds. Pass `() => Date.now()` in a test whose fake timers do not move
   * `performance.now`. A step back counts as no time.
   *
   * @default {() => performance.now()}
   */
  now?: (() => number) | undefined;
}

/** Options for {@linkcode RateLimiter.take}. */
export interface RateLimiterTakeOptions {
  /** Gives up the place in line, and rejects with the signal's reason. No turn is used. */
  signal?: AbortSignal | undefined;
}

/** What {@linkcode RateLimiter.tryTake} gives. */
export interface RateLimiterResult {
  /** Whether a turn was taken. */
  ok: boolean;
  /**
   * The whole milliseconds until a turn is free, if nobody else takes it first. It is 0 with `ok`.
   */
  retryAfter: number;
}

/** What is known of one key. */
interface Bucket<Key> extends Link<Bucket<Key>> {
  readonly key: Key | undefined;
  readonly window: RateWindow;
  /** When its last turn stops counting. */
  expiry: number;
  line: WaitLine | undefined;
  stopTimer: (() => void) | undefined;
}

const CREATE = "create a rate limiter";
const TAKE = "take a turn";

/**
 * Allows at most `count` turns for each key in any span of `interval` milliseconds.
 *
 * The window slides, so there is no double burst at a boundary. Keys compare as in a `Map`, and
 * calls without a key share one limit. A key is forgotten once its turns have expired, by a timer
 * that does not keep the process alive.
 *
 * @example
 * ```ts
 * import { RateLimiter } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const logins = new RateLimiter<string>({ count: 2, interval: 60_000 });
 * await logins.take("ann");
 * assert.equal(logins.tryTake("ann").ok, true);
 * assert.equal(logins.tryTake("ann").ok, false);
 * assert.deepEqual(logins.tryTake("bob"), { ok: true, retryAfter: 0 });
 * ```
 */
export class RateLimiter<Key = unknown> {
  readonly #count: number;
  readonly #interval: number;
  readonly #now: Clock;
  readonly #buckets = new Map<Key | undefined, Bucket<Key>>();
  readonly #byExpiry = new Chain<Bucket<Key>>();
  #hasSweepTimer = false;

  /**
   * Creates a limiter in which every key has all its turns.
   *
   * @throws {TypeError | RangeError} If an option is invalid.
   */
  constructor(options: RateLimiterOptions) {
    checkObject(CREATE, "options", options);
    const { count, interval } = options;
    checkLimit(CREATE, "count", count, 1);
    checkDuration(CREATE, "interval", interval);
    this.#count = count;
    this.#interval = interval;
    this.#now = clockOf(CREATE, options.now);
  }

  /** The number of keys that are remembered. */
  get size(): number {
    return this.#buckets.size;
  }

  /**
   * Takes a turn if there is one at once. A refusal uses none, and callers that wait in
   * {@linkcode RateLimiter.take} go first.
   *
   * @param key Whose limit applies.
   * @returns Whether it took one, and otherwise how long to wait.
   */
  tryTake(key?: Key): RateLimiterResult {
    const now = this.#now();
    this.#sweep(now);
    const bucket = this.#buckets.get(key) ?? this.#open(key);
    // Waiting callers go first, even if their timer is late.
    if (bucket.line) this.#admit(bucket, now);
    const wait = bucket.window.waitBehind(now, bucket.line?.size ?? 0);
    if (wait === 0) this.#record(bucket, now);
    return { ok: wait === 0, retryAfter: Math.ceil(wait) };
  }

  /**
   * Waits for a turn, in order of arrival. The wait keeps the process alive.
   *
   * @param key Whose limit applies. To give options without a key, pass `undefined`.
   * @param options A signal that ends the wait.
   * @returns A promise that resolves when the turn is taken.
   * @throws The reason of `options.signal`, if it aborts.
   * @throws {TypeError} If `options` is invalid, or is given in place of `key`.
   */
  take(key?: Key, options: RateLimiterTakeOptions = {}): Promise<void> {
    // Not async, or a caller that waited would be overtaken by a later one that did not.
    try {
      const signal = signalOf(TAKE, options);
      // As a key, each `{ signal }` would be a new one, and nothing would be limited.
      if (isPlainObject(key) && Object.keys(key).join() === "signal") {
        refuse(TAKE, "key", "a key or undefined, with { signal } after it", key);
      }
      signal?.throwIfAborted();
      return this.tryTake(key).ok ? Promise.resolve() : this.#wait(this.#buckets.get(key)!, signal);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #open(key: Key | undefined): Bucket<Key> {
    const bucket: Bucket<Key> = {
      key,
      window: new RateWindow(this.#count, this.#interval),
      expiry: Infinity,
      line: undefined,
      stopTimer: undefined,
      previous: undefined,
      next: undefined,
    };
    this.#buckets.set(key, bucket);
    return bucket;
  }

  #record(bucket: Bucket<Key>, now: number): void {
    bucket.window.record(now);
    bucket.expiry = now + this.#interval;
    this.#byExpiry.delete(bucket);
    this.#byExpiry.append(bucket);
    this.#sweepLater(now);
  }

  #wait(bucket: Bucket<Key>, signal: AbortSignal | undefined): Promise<void> {
    const line = bucket.line ??= new WaitLine();
    const turn = line.join<void>(undefined, signal, () => this.#setTimer(bucket));
    this.#setTimer(bucket);
    // In workerd the bucket's timer may belong to a request that ends first.
    keepAwake(turn, () => this.#admit(bucket, this.#now()));
    return turn;
  }

  /** Gives the turns that have come free to those who wait. */
  #admit(bucket: Bucket<Key>, now: number): void {
    while (bucket.window.wait(now) === 0 && bucket.line?.admit()) this.#record(bucket, now);
    this.#setTimer(bucket);
  }

  /** Gives a bucket a timer while callers wait, and removes its line and timer when none does. */
  #setTimer(bucket: Bucket<Key>): void {
    if (!bucket.line?.size) {
      bucket.stopTimer?.();
      bucket.line = bucket.stopTimer = undefined;
      return;
    }
    bucket.stopTimer ??= startTimer(() => {
      bucket.stopTimer = undefined;
      this.#admit(bucket, this.#now());
    }, bucket.window.wait(this.#now()));
  }

  /** Forgets the keys whose turns no longer count. */
  #sweep(now: number): void {
    const buckets = this.#byExpiry;
    for (let bucket = buckets.first; bucket && bucket.expiry <= now; bucket = buckets.first) {
      buckets.delete(bucket);
      // A turn that is given here puts the bucket back, at the end.
      if (bucket.line) this.#admit(bucket, now);
      if (bucket.expiry <= now) this.#buckets.delete(bucket.key);
    }
  }

  /** Each call sweeps, so a single timer is enough. It cleans up after the last call. */
  #sweepLater(now: number): void {
    const { last } = this.#byExpiry;
    if (this.#hasSweepTimer || !last || last.expiry === Infinity) return;
    this.#hasSweepTimer = true;
    const sweep = (): void => {
      const now = this.#now();
      this.#sweep(now);
      this.#hasSweepTimer = false;
      this.#sweepLater(now);
    };
    startTimer(sweep, last.expiry - now, true);
  }
}
