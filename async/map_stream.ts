/**
 * Maps a long or endless source lazily, with a concurrency limit.
 *
 * @module
 */

import { Mapping, type Plan, plan } from "./_mapping.ts";
import type { MapConcurrentOptions } from "./map_concurrent.ts";

/** Options for {@linkcode mapStream}. */
export interface MapStreamOptions extends MapConcurrentOptions {
  /**
   * The most items that have been read and whose results have not been taken.
   *
   * @default {1}
   */
  concurrency?: number | undefined;
}

/**
 * Maps items lazily and yields the results in order. It reads nothing until the first result is
 * asked for, and then stays at most `concurrency` items ahead, so the source may be endless.
 *
 * After a call fails nothing new starts, and its error is thrown once the results before it have
 * been yielded. That, or a `break`, closes the source, aborts the signals of the running calls and
 * waits for them to end. A source that is stuck in a read is not waited for, and closes after it.
 *
 * @example
 * ```ts
 * import { mapStream } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * function* naturals() {
 *   for (let n = 1;; n++) yield n;
 * }
 *
 * const squares = [];
 * for await (const square of mapStream(naturals(), (n) => n * n, { concurrency: 4 })) {
 *   if (square > 20) break;
 *   squares.push(square);
 * }
 * assert.deepEqual(squares, [1, 4, 9, 16]);
 * ```
 *
 * @param items Any iterable, async iterable or web stream.
 * @param fn Gets an item, its index, and a signal that aborts when its result is no longer wanted.
 * @param options The limits on the calls.
 * @returns The results, in the order of the items.
 * @throws {TypeError | RangeError} If an argument is invalid.
 * @throws While it is read: the first error of `fn` or of the source, a `TimeoutError`, or the
 * reason of `options.signal`.
 */
export function mapStream<T, R>(
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T, index: number, signal: AbortSignal) => R,
  options: MapStreamOptions = {},
): AsyncGenerator<Awaited<R>, void, undefined> {
  const checked = plan(items, fn, options, 1);
  // A result may outlive the loop, as a response does whose body is read after `break`, and must
  // not be aborted with the calls that still run. Only a function that takes no signal can share.
  const takesSignal = fn.length !== 1 && fn.length !== 2;
  return stream({ ...checked, exclusive: checked.exclusive || takesSignal });
}

async function* stream<T, R>(checked: Plan<T, R>): AsyncGenerator<R, void, undefined> {
  const outcomes = new Map<number, { value: R } | { error: unknown }>();
  let failed = false;
  let ended = false;
  let wake = (): void => {};
  const mapping: Mapping<T, R> = new Mapping(checked, {
    value(index, value) {
      outcomes.set(index, { value });
      wake();
    },
    error(index, error) {
      outcomes.set(index, { error });
      failed = true;
      mapping.allow(0);
      wake();
    },
  });
  mapping.ended.then(() => {
    ended = true;
    wake();
  });

  try {
    for (let index = 0;; index++) {
      if (!failed) mapping.allow(index + checked.concurrency);
      while (!outcomes.has(index) && !ended) await new Promise<void>((resolve) => wake = resolve);
      checked.signal?.throwIfAborted();
      const outcome = outcomes.get(index);
      if (outcome === undefined || "error" in outcome) {
        if (outcome) mapping.stop(outcome);
        return await mapping.finish();
      }
      outcomes.delete(index);
      yield outcome.value;
    }
  } finally {
    mapping.stop();
    // A loop that aborts and then breaks has ended by choice, and wants no error.
    if (!checked.signal?.aborted) await mapping.finish();
  }
}
