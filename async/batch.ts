/**
 * Combines single lookups into one call for many keys.
 *
 * @module
 */

import { type AsyncContext, captureContext } from "../internal/async_context.ts";
import {
  checkDuration,
  checkFunction,
  checkLimit,
  checkObject,
  refuse,
} from "../internal/check.ts";
import { Chain, type Link } from "../internal/linked_list.ts";
import { onAbort, signalOf } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";

/** Options for {@linkcode batch}. */
export interface BatchOptions {
  /**
   * The most keys in one batch. A full batch starts at once.
   *
   * @default {Infinity}
   */
  maxSize?: number | undefined;
  /**
   * How long the first key waits for others, in milliseconds. With 0 it waits until timers next
   * run.
   *
   * @default {0}
   */
  wait?: number | undefined;
}

/** Options for a call of a {@linkcode Batched} function. */
export interface BatchedOptions {
  /**
   * Rejects this call with the signal's reason. If the batch has not started, the key is removed.
   */
  signal?: AbortSignal | undefined;
}

/** A function of one key, whose calls are loaded together. It can be given to `keys.map`. */
export interface Batched<Key, Value> {
  /** Gives the value of `key`, unless the signal aborts first. */
  (key: Key, options: BatchedOptions | undefined): Promise<Value>;
  /** Gives the value of `key`. */
  (key: Key): Promise<Value>;
}

type LoadMany<Key, Value> = (
  keys: Key[],
  signal: AbortSignal,
) => readonly Value[] | PromiseLike<readonly Value[]>;

const ACTION = "load a batch";

/**
 * Turns a function that loads many keys into one that loads a single key. Calls that come close
 * together become one call of `loadMany`.
 *
 * Nothing is cached, and a key that is requested twice is passed twice. If `loadMany` fails, every
 * call of its batch rejects. To fail only one call, give a rejected promise as its value.
 *
 * `loadMany` runs in the async context of the batch's first caller. If it depends on the current
 * user or request, create one batched function for each request.
 *
 * @example
 * ```ts
 * import { batch } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const queries: number[][] = [];
 * const loadUser = batch((ids: number[]) => {
 *   queries.push(ids);
 *   return Promise.resolve(ids.map((id) => `user ${id}`));
 * }, { maxSize: 2 });
 *
 * assert.deepEqual(await Promise.all([1, 2, 3].map(loadUser)), ["user 1", "user 2", "user 3"]);
 * assert.deepEqual(queries, [[1, 2], [3]]);
 * ```
 *
 * @param loadMany Gives one value for each key, in their order. Its signal aborts once every call
 * of the batch has been aborted.
 * @param options When a batch starts.
 * @returns The function that loads one key.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export function batch<Key, Value>(
  loadMany: (keys: Key[], signal: AbortSignal) => readonly Value[] | PromiseLike<readonly Value[]>,
  options: BatchOptions = {},
): Batched<Key, Awaited<Value>> {
  checkFunction("batch", "loadMany", loadMany);
  checkObject("batch", "options", options);
  const { maxSize = Infinity, wait = 0 } = options;
  checkLimit("batch", "maxSize", maxSize, 1);
  checkDuration("batch", "wait", wait);

  let open: Batch<Key, Value> | undefined;
  return (key: Key, callOptions: BatchedOptions = {}) =>
    new Promise<Awaited<Value>>((resolve, reject) => {
      // `keys.map(load)` passes an index.
      const signal = typeof callOptions === "number" ? undefined : signalOf(ACTION, callOptions);
      signal?.throwIfAborted();
      const current = open ??= new Batch(loadMany, wait, () => open = undefined);
      current.add(key, signal, resolve as (value: Value) => void, reject);
      if (current.size === maxSize) current.start();
    });
}

interface Call<Key, Value> extends Link<Call<Key, Value>> {
  readonly key: Key;
  readonly signal: AbortSignal | undefined;
  readonly context: AsyncContext;
  readonly resolve: (value: Value) => void;
  readonly reject: (reason: unknown) => void;
  readonly unwatch: () => void;
}

/** The calls that go into one load. */
class Batch<Key, Value> {
  readonly #loadMany: LoadMany<Key, Value>;
  readonly #calls = new Chain<Call<Key, Value>>();
  readonly #close: () => void;
  /** Set once the load has started. */
  #controller: AbortController | undefined;
  /** The number of calls that have not been aborted. */
  size = 0;

  /** `onClose` is called once, when the batch takes no more calls. */
  constructor(loadMany: LoadMany<Key, Value>, wait: number, onClose: () => void) {
    const stopTimer = startTimer(() => this.start(), wait);
    this.#loadMany = loadMany;
    this.#close = () => {
      stopTimer();
      onClose();
    };
  }

  add(
    key: Key,
    signal: AbortSignal | undefined,
    resolve: (value: Value) => void,
    reject: (reason: unknown) => void,
  ): void {
    const call: Call<Key, Value> = this.#calls.append({
      key,
      signal,
      context: captureContext(),
      resolve,
      reject,
      unwatch: onAbort(signal, () => this.#abort(call)),
      previous: undefined,
      next: undefined,
    });
    this.size++;
  }

  start(): void {
    this.#close();
    const { signal } = this.#controller = new AbortController();
    const calls: Call<Key, Value>[] = [];
    for (let call = this.#calls.first; call; call = call.next) {
      // An earlier listener of the signal can get here before the batch has heard of the abort.
      if (!call.signal?.aborted) calls.push(call);
    }
    calls[0]?.context.runInAsyncScope(this.#load, this, calls, signal);
  }

  async #load(calls: readonly Call<Key, Value>[], signal: AbortSignal): Promise<void> {
    const loadMany = this.#loadMany;
    try {
      const values = await loadMany(calls.map(({ key }) => key), signal);
      if (!Array.isArray(values)) refuse(ACTION, "loadMany(keys)", "an array", values);
      if (values.length !== calls.length) {
        const expected = `${calls.length}, the number of keys`;
        refuse(ACTION, "loadMany(keys).length", expected, values.length);
      }
      calls.forEach((call, index) => this.#answer(call, values[index]));
    } catch (error) {
      for (const call of calls) {
        call.reject(error);
        call.unwatch();
      }
    }
  }

  #answer(call: Call<Key, Value>, value: Value): void {
    if (!call.signal) return call.resolve(value);
    // A value may be a promise. Resolving with it would put the call beyond the reach of an abort,
    // and after one would leave its rejection unhandled.
    Promise.resolve(value).finally(call.unwatch).then(call.resolve, call.reject);
  }

  #abort(call: Call<Key, Value>): void {
    const { reason } = call.signal!;
    this.#calls.delete(call);
    call.reject(reason);
    if (--this.size > 0) return;
    if (this.#controller) this.#controller.abort(reason);
    else this.#close();
  }
}
