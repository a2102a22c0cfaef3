import { refuse } from "../internal/check.ts";

/** One way to read from, and to close, whatever can be iterated. */
export interface Source<T> {
  next(): IteratorResult<T> | PromiseLike<IteratorResult<T>>;
  return?(): unknown;
}

/** Requires an iterable, an async iterable or a web stream. */
export function checkSource(action: string, items: unknown): void {
  const source = items as (Iterable<unknown> & ReadableStream) | null | undefined;
  const open = source?.[Symbol.iterator] ?? source?.[Symbol.asyncIterator] ?? source?.getReader;
  if (typeof open !== "function") refuse(action, "items", "an iterable or async iterable", items);
}

/** Starts to read `items`. */
export function openSource<T>(items: Iterable<T> | AsyncIterable<T>): Source<T> {
  if (typeof (items as ReadableStream<T>).getReader === "function") {
    return openStream(items as ReadableStream<T>);
  }
  return (items as AsyncIterable<T>)[Symbol.asyncIterator]?.() ??
    (items as Iterable<T>)[Symbol.iterator]();
}

/** A reader can cancel while a read is under way, whereas a stream's iterator waits for the read. */
function openStream<T>(stream: ReadableStream<T>): Source<T> {
  const reader = stream.getReader();
  return {
    async next() {
      let ended = true;
      try {
        const step = await reader.read();
        ended = step.done;
        return step as IteratorResult<T>;
      } finally {
        if (ended) reader.releaseLock();
      }
    },
    return() {
      const cancelled = reader.cancel();
      reader.releaseLock();
      return cancelled;
    },
  };
}
