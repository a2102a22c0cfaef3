import { TimeoutError } from "../../errors/timeout_error.ts";
import { wrapError } from "../../errors/wrap_error.ts";
import { bindContext } from "../../internal/async_context.ts";
import { onAbort } from "../../internal/on_abort.ts";
import { startTimer } from "../../internal/timer.ts";
import type { Report } from "../_reporter.ts";
import type { CacheStore } from "../types.ts";
import type { SharedCacheStats } from "./stats.ts";

/** One call of a method. */
export interface Call {
  /** Completes "Cannot …". */
  readonly action: string;
  /** The key as the caller gave it, if the call is about one. */
  readonly key: string | undefined;
  readonly signal: AbortSignal | undefined;
}

/** A call about one key. */
export interface KeyCall extends Call {
  readonly key: string;
  /** The key with its prefix. */
  readonly storeKey: string;
}

/** What a {@linkcode Link} needs to know. */
export interface LinkSettings {
  readonly store: CacheStore;
  readonly prefix: string;
  readonly timeout: number;
  readonly failOpen: boolean;
  readonly report: Report<string | undefined>;
  readonly stats: SharedCacheStats;
  /** Called before the first request, which waits a short while for `proceed`. */
  readonly prepare: ((proceed: () => void) => void) | undefined;
  /** Called when the store is found to be away. */
  readonly onAway: () => void;
}

/** A failure that takes this many milliseconds suggests an outage, not a problem with one key. */
export const SLOW_FAILURE = 100;
const PROBE_INTERVAL = 1000;
const LONGEST_PREPARATION = 1000;

/** Sends a cache's requests to its store in order and with a timeout, and detects outages. */
export class Link {
  readonly #settings: LinkSettings;
  readonly #requests = new Set<Promise<unknown>>();
  #prepare: LinkSettings["prepare"];
  /** The requests that wait for the preparation. */
  #held: (() => void)[] | undefined;
  #isClosed = false;
  #isAway = false;
  /** When the probe that is under way was sent. */
  #probedAt = -Infinity;

  constructor(settings: LinkSettings) {
    this.#settings = settings;
    this.#prepare = settings.prepare;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** Whether reads skip the store, which happens only under `failOpen`. */
  get isAway(): boolean {
    return this.#isAway;
  }

  /** Sends one request within the time limit. Once the link is closed, it sends nothing. */
  async request<T>(call: Call, send: (store: CacheStore) => Promise<T>): Promise<T | undefined> {
    const { action, signal } = call;
    const { timeout } = this.#settings;
    signal?.throwIfAborted();
    if (this.#isClosed) return undefined;

    let stopTimer: (() => void) | undefined;
    let unwatch: (() => void) | undefined;
    const request = new Promise<T>((resolve, reject) => {
      stopTimer = startTimer(() => {
        const message = `Cannot ${action}: the store did not answer within ${timeout} ms`;
        this.#goAway();
        reject(new TimeoutError(message, { timeout }));
      }, timeout);
      unwatch = onAbort(signal, () => reject(signal!.reason));
      this.#inOrder(() => {
        if (signal?.aborted) return;
        this.#send(send).then(resolve, (error) => reject(wrapError(`Cannot ${action}`, error)));
      });
    });
    this.#requests.add(request);
    try {
      return await request;
    } catch (error) {
      if (!signal?.aborted) this.#settings.stats.errors++;
      throw error;
    } finally {
      this.#requests.delete(request);
      stopTimer?.();
      unwatch?.();
    }
  }

  /** Sends a request that only tidies up: nobody waits for it, and it may fail. */
  post(send: (store: CacheStore) => Promise<unknown>): void {
    if (!this.#isClosed) this.#inOrder(() => void this.#send(send).catch(() => {}));
  }

  /**
   * Does a step that a read can go without. Under `failOpen` it gives `undefined` if the step
   * fails, and at once while the store is away.
   */
  async tolerate<T>(call: Call, step: () => Promise<T>): Promise<T | undefined> {
    if (this.#isAway) {
      if (performance.now() > this.#probedAt + PROBE_INTERVAL) this.#probe();
      return undefined;
    }
    try {
      return await step();
    } catch (error) {
      this.excuse(call, error);
      return undefined;
    }
  }

  /** Reports an error under `failOpen`, and otherwise throws it. */
  excuse(call: Call, error: unknown): void {
    if (!this.#settings.failOpen || call.signal?.aborted) throw error;
    this.#settings.report(error, call.key);
  }

  /** Sends no more, and resolves once the requests already made have ended. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#proceed();
    await Promise.allSettled(this.#requests);
  }

  #inOrder(send: () => void): void {
    const prepare = this.#prepare;
    if (prepare !== undefined) {
      this.#prepare = undefined;
      const limit = Math.min(this.#settings.timeout / 2, LONGEST_PREPARATION);
      this.#held = [startTimer(() => this.#proceed(), limit, true)];
      prepare(() => this.#proceed());
    }
    if (this.#held) this.#held.push(bindContext(send));
    else send();
  }

  #proceed(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const send of held) send();
  }

  async #send<T>(send: (store: CacheStore) => Promise<T>): Promise<T> {
    const { store, failOpen, timeout } = this.#settings;
    if (!failOpen) return await send(store);
    const start = performance.now();
    try {
      const answer = await send(store);
      // A late answer is only a hint, or a store that is always too slow would hold up every call.
      if (performance.now() - start <= timeout) this.#isAway = false;
      else if (this.#isAway && this.#probedAt < start) this.#probe();
      return answer;
    } catch (error) {
      if (performance.now() - start >= SLOW_FAILURE) this.#goAway();
      throw error;
    }
  }

  #goAway(): void {
    if (!this.#settings.failOpen) return;
    this.#isAway = true;
    this.#settings.onAway();
  }

  /** Asks whether the store is back, with nobody waiting for the answer. */
  #probe(): void {
    if (this.#isClosed) return;
    const { store, prefix, timeout } = this.#settings;
    const start = this.#probedAt = performance.now();
    new Promise((resolve) => resolve(store.get(`${prefix}__haversack_probe__`))).then(() => {
      if (performance.now() - start <= timeout) this.#isAway = false;
    }, () => {}).finally(() => {
      if (this.#probedAt === start) this.#probedAt = -Infinity;
    });
  }
}
