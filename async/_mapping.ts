import { TimeoutError } from "../errors/timeout_error.ts";
import { type AsyncContext, captureContext } from "../internal/async_context.ts";
import { checkDuration, checkFunction, checkLimit } from "../internal/check.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { type Lease, SignalPool } from "../internal/signal_pool.ts";
import { startTimer } from "../internal/timer.ts";
import { checkSource, openSource, type Source } from "./_source.ts";
import { defer } from "./defer.ts";

/**
 * How long to wait for a source to close while a read is under way. An async generator closes only
 * after that read, which a live source that has gone quiet may never finish.
 */
const CLOSE_GRACE = 100;

/** The checked arguments of `mapConcurrent`, `mapSettled` or `mapStream`. */
export interface Plan<T, R> {
  readonly items: Iterable<T> | AsyncIterable<T>;
  readonly fn: (item: T, index: number, signal: AbortSignal) => R | PromiseLike<R>;
  readonly concurrency: number;
  readonly timeout: number;
  readonly delay: number;
  readonly signal: AbortSignal | undefined;
  /** Whether each call needs a signal of its own. */
  readonly exclusive: boolean;
  /** That of the caller, since someone else may read the results or abort the run. */
  readonly context: AsyncContext;
}

type Settings = { [K in "concurrency" | "timeout" | "delay"]?: number | undefined } & {
  signal?: AbortSignal | undefined;
};

/** Checks the arguments, and fills in the defaults. */
export function plan<T, R>(
  items: Plan<T, R>["items"],
  fn: (item: T, index: number, signal: AbortSignal) => R,
  options: Settings,
  defaultConcurrency: number,
): Plan<T, Awaited<R>> {
  checkSource("map", items);
  checkFunction("map", "fn", fn);
  const signal = signalOf("map", options);
  const { concurrency = defaultConcurrency, timeout = Infinity, delay = 0 } = options;
  checkLimit("map", "concurrency", concurrency, 1);
  checkDuration("map", "timeout", timeout);
  checkDuration("map", "delay", delay);
  const exclusive = timeout !== Infinity;
  const context = captureContext();
  const checked = { items, fn, concurrency, timeout, delay, signal, exclusive, context };
  return checked as Plan<T, Awaited<R>>;
}

/** Where the outcome of each call goes, in the order in which calls end. */
export interface Sink<R> {
  value(index: number, value: R): void;
  error(index: number, error: unknown): void;
}

/**
 * One run of a function over a source. It is driven by callbacks, so that an item costs one promise
 * reaction, and none if its result is at hand.
 */
export class Mapping<T, R> {
  readonly #plan: Plan<T, R>;
  readonly #sink: Sink<R>;
  readonly #signals = new SignalPool();
  /** What cancels each timer that is set. */
  readonly #timers = new Set<() => void>();
  readonly #end = defer();
  readonly #unwatch: () => void;
  /** Unset once the source has ended or been closed. */
  #source: Source<T> | undefined;
  /** What the next start waits for, apart from a free place. */
  #awaiting: "item" | "delay" | "close" | undefined;
  #stopDelay: (() => void) | undefined;
  #earliestStart = 0;
  #limit = 0;
  #started = 0;
  #running = 0;
  #pumping = false;
  #stopped = false;
  #failure: { error: unknown } | undefined;

  /** Resolves once the source is done with and no call runs, or at once on an abort. */
  readonly ended: Promise<void> = this.#end.promise;

  constructor(plan: Plan<T, R>, sink: Sink<R>) {
    const { signal } = plan;
    signal?.throwIfAborted();
    this.#plan = plan;
    this.#sink = sink;
    this.#source = plan.context.runInAsyncScope(() => openSource(plan.items));
    this.#unwatch = onAbort(signal, () => {
      this.stop({ error: signal!.reason });
      this.#failure = { error: signal!.reason };
      for (const stopTimer of this.#timers) stopTimer();
      this.#end.resolve();
    });
  }

  /** Lets calls start for the items before index `limit`. */
  allow(limit: number): void {
    this.#limit = limit;
    this.#plan.context.runInAsyncScope(this.#pump, this);
  }

  /** Starts nothing more, aborts the calls that run, and closes the source. */
  stop(failure?: { error: unknown }): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#failure = failure;
    this.#stopDelay?.();
    this.#plan.context.runInAsyncScope(() => {
      this.#signals.abort(failure?.error);
      // The source may be the caller, and a generator cannot be closed while it runs.
      queueMicrotask(() => this.#close());
    });
  }

  /** Waits for the end, and throws what the run failed with. */
  async finish(): Promise<void> {
    await this.ended;
    if (this.#failure) throw this.#failure.error;
  }

  #pump(): void {
    if (this.#pumping) return;
    this.#pumping = true;
    while (
      this.#source && !this.#awaiting && !this.#stopped &&
      this.#running < this.#plan.concurrency && this.#started < this.#limit
    ) this.#read(this.#source);
    this.#pumping = false;
    if (!this.#source && !this.#awaiting && this.#running === 0) {
      this.#unwatch();
      this.#end.resolve();
    }
  }

  #read(source: Source<T>): void {
    try {
      const step = source.next();
      if (isThenable(step)) this.#readLater(step);
      else this.#accept(step);
    } catch (error) {
      this.#sourceFailed(error);
    }
  }

  async #readLater(pending: PromiseLike<IteratorResult<T>>): Promise<void> {
    this.#awaiting = "item";
    try {
      const step = await pending;
      if (this.#awaiting !== "item") return;
      this.#awaiting = undefined;
      this.#accept(step);
    } catch (error) {
      if (this.#stopped) return;
      this.#awaiting = undefined;
      this.#sourceFailed(error);
    }
    this.#pump();
  }

  #sourceFailed(error: unknown): void {
    this.#source = undefined;
    this.#failure ??= { error };
  }

  async #close(): Promise<void> {
    const source = this.#source;
    const closed = (): void => {
      stopTimer();
      this.#awaiting = undefined;
      this.#pump();
    };
    const stopTimer = this.#awaiting === "item" ? this.#setTimer(closed, CLOSE_GRACE) : () => {};
    this.#source = undefined;
    this.#awaiting = "close";
    try {
      await source?.return?.();
    } catch (error) {
      this.#failure ??= { error };
    }
    closed();
  }

  /** Sets a timer that an abort cancels, and returns the function that cancels it sooner. */
  #setTimer(callback: () => void, ms: number): () => void {
    if (this.#plan.signal?.aborted) return () => {};
    const stopTimer = startTimer(callback, ms);
    this.#timers.add(stopTimer);
    return () => {
      stopTimer();
      this.#timers.delete(stopTimer);
    };
  }

  #accept(step: IteratorResult<T>): void {
    if (step.done) this.#source = undefined;
    else if (this.#plan.delay === 0) this.#call(step.value);
    else if (!this.#stopped) this.#callAfterDelay(step.value);
  }

  #callAfterDelay(item: T): void {
    const wait = this.#earliestStart - performance.now();
    this.#awaiting = "delay";
    if (wait <= 0) {
      this.#call(item);
      this.#earliestStart = performance.now() + this.#plan.delay;
      this.#awaiting = undefined;
      return;
    }
    this.#stopDelay = startTimer(() => {
      // Timers can fire a little early, so the clock is read again.
      this.#callAfterDelay(item);
      this.#pump();
    }, wait);
  }

  #call(item: T): void {
    // The run may have failed while this item was awaited.
    if (this.#stopped || this.#started >= this.#limit) return;
    const { fn, exclusive, timeout } = this.#plan;
    const index = this.#started++;
    const lease = this.#signals.acquire(exclusive);
    this.#running++;
    let result: R | PromiseLike<R>;
    try {
      result = fn(item, index, lease.signal);
      if (isThenable(result)) {
        const promise = Promise.resolve(result);
        (timeout === Infinity ? promise : this.#limitTime(promise, index, lease)).then(
          (value) => this.#succeeded(index, lease, value),
          (error) => this.#failed(index, lease, error),
        );
        return;
      }
    } catch (error) {
      return this.#failed(index, lease, error);
    }
    this.#succeeded(index, lease, result);
  }

  #limitTime(promise: Promise<R>, index: number, lease: Lease): Promise<R> {
    const { timeout } = this.#plan;
    const limited = defer<R>();
    const stopTimer = this.#setTimer(() => {
      const message = `The call for item ${index} timed out after ${timeout} ms`;
      const error = new TimeoutError(message, { timeout });
      limited.reject(error);
      lease.controller.abort(error);
    }, timeout);
    promise.then(limited.resolve, limited.reject);
    return limited.promise.finally(stopTimer);
  }

  #succeeded(index: number, lease: Lease, value: R): void {
    this.#running--;
    this.#signals.release(lease);
    this.#sink.value(index, value);
    this.#pump();
  }

  #failed(index: number, lease: Lease, error: unknown): void {
    this.#running--;
    this.#signals.release(lease);
    this.#sink.error(index, error);
    this.#pump();
  }
}

function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | null | undefined)?.then === "function";
}

/** Stores a result that may come early, without the gap that turns an array into a hash table. */
export function place<V>(results: V[], index: number, value: V): void {
  while (results.length < index) results.push(undefined as V);
  results[index] = value;
}
