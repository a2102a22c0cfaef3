// Iterators over the items of batches. A generator's step costs more than finding a line does, and
// an asynchronous generator's several times more, so generators yield whole batches to these.

import { onAbort } from "./on_abort.ts";

type Items<T> = IterableIterator<T, undefined> & Disposable & { close(): void };
type AsyncItems<T> = AsyncIterableIterator<T, undefined> & AsyncDisposable & {
  close(): Promise<void>;
};

/** Iterates over the items, none of them `undefined`, of a generator's batches. */
export function flatten<T>(batches: Generator<T[], void>): Items<T> {
  let batch: T[] = [];
  let index = 0;
  const refill = (): T | undefined => {
    for (let step = batches.next(); !step.done; step = batches.next()) {
      batch = step.value;
      index = 0;
      if (batch.length > 0) return batch[index++];
    }
  };
  const close = (): void => {
    batch = [];
    batches.return();
  };
  return {
    next() {
      const value = index < batch.length ? batch[index++] : refill();
      return { done: value === undefined, value } as IteratorResult<T, undefined>;
    },
    return() {
      close();
      return { done: true, value: undefined };
    },
    close,
    [Symbol.dispose]: close,
    [Symbol.iterator]() {
      return this;
    },
  };
}

/**
 * Iterates over the items of an asynchronous generator's batches, and closes it on an abort.
 * `interrupt` is called before that, to end a step that might wait for ever.
 */
export function flattenAsync<T>(
  batches: AsyncGenerator<T[], void>,
  signal: AbortSignal | undefined,
  interrupt?: () => Promise<void>,
): AsyncItems<T> {
  let batch: T[] = [];
  let index = 0;
  let closed = false;
  let stopWatching: (() => void) | undefined;
  /** The last step that waits, behind which overlapping steps queue to keep their order. */
  let waiting: Promise<unknown> | undefined;

  const release = async (): Promise<void> => {
    batch = [];
    stopWatching?.();
    await interrupt?.();
    await batches.return();
  };
  const close = (): Promise<void> => {
    closed = true;
    return release();
  };
  const step = async (): Promise<IteratorResult<T, undefined>> => {
    try {
      while (!closed) {
        signal?.throwIfAborted();
        stopWatching ??= onAbort(signal, () => void release().catch(() => {}));
        if (index < batch.length) return { done: false, value: batch[index++]! };
        const next = await batches.next();
        signal?.throwIfAborted();
        if (next.done || closed) break;
        batch = next.value;
        index = 0;
      }
    } catch (error) {
      await close();
      throw error;
    }
    await close();
    return { done: true, value: undefined };
  };
  return {
    next() {
      if (!waiting && index < batch.length) {
        return Promise.resolve({ done: false, value: batch[index++]! });
      }
      const result = (waiting ? waiting.then(step, step) : step()).finally(() => {
        if (waiting === result) waiting = undefined;
      });
      return waiting = result;
    },
    return: () => close().then(() => ({ done: true, value: undefined })),
    close,
    [Symbol.asyncDispose]: close,
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
