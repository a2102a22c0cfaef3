import { abortable } from "../abortable.ts";
import { checkBytes, refuse } from "../check.ts";

type Chunk = string | Uint8Array;
type Step = { done?: boolean | undefined; value?: unknown };

/** What a Node stream has beside its iterator. */
interface NodeStream {
  on?(event: "error", listener: () => void): unknown;
  destroy?(): unknown;
}

/** Reads a stream or an async iterable in such a way that an abort ends even a stalled read. */
export class Source {
  readonly #action: string;
  readonly #toChunk: ((item: unknown) => Chunk) | undefined;
  readonly #next: () => Promise<Step>;
  readonly #cancel: (reason: unknown) => unknown;
  readonly #release: (() => void) | undefined;
  #reading = false;
  #ended = false;
  /** The first half of a surrogate pair, which waits for the second. */
  #half = "";

  /** `toChunk` is for items that are neither text nor bytes. */
  constructor(
    action: string,
    data: ReadableStream<unknown> | AsyncIterable<unknown>,
    toChunk?: (item: unknown) => Chunk,
  ) {
    this.#toChunk = toChunk;
    this.#action = action;
    if (typeof (data as ReadableStream | null)?.getReader === "function") {
      // Unlike the stream's iterator, a reader can cancel while a read is pending.
      const reader = (data as ReadableStream<unknown>).getReader();
      this.#next = () => reader.read();
      this.#cancel = (reason) => reader.cancel(reason);
      this.#release = () => reader.releaseLock();
    } else if (typeof (data as AsyncIterable<unknown>)?.[Symbol.asyncIterator] === "function") {
      const iterator = (data as AsyncIterable<unknown>)[Symbol.asyncIterator]();
      // Until its first read, a Node stream's iterator neither catches errors nor closes it.
      const stream = data as NodeStream;
      if (stream.destroy) stream.on?.("error", () => {});
      this.#next = () => iterator.next();
      this.#cancel = () => {
        stream.destroy?.();
        return iterator.return?.();
      };
    } else {
      refuse(action, "data", "a string, a Uint8Array, a stream or an async iterable", data);
    }
  }

  /** Gives the next bytes, or `undefined` at the end. */
  async read(signal: AbortSignal | undefined): Promise<Uint8Array | undefined> {
    signal?.throwIfAborted();
    if (this.#ended) return undefined;
    this.#reading = true;
    const { done, value } = await abortable(Promise.resolve(this.#next()), signal);
    this.#reading = false;
    if (!done) return this.#toBytes(this.#toChunk ? this.#toChunk(value) : value);
    this.#ended = true;
    this.#release?.();
    return encode(this.#half);
  }

  /** Gives all that {@linkcode read} does. Leaving the loop does not close the source. */
  async *chunks(signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
    for (let chunk; (chunk = await this.read(signal));) yield chunk;
  }

  /** Closes the source, unless it has ended. */
  async cancel(reason: unknown): Promise<void> {
    if (this.#ended) return;
    const closed = (async () => await this.#cancel(reason))().catch(() => {});
    // A generator closes only after its pending step, and a tee only with its twin: maybe never.
    if (this.#release) this.#release();
    else if (!this.#reading) await closed;
  }

  #toBytes(chunk: unknown): Uint8Array {
    const half = this.#half;
    if (typeof chunk === "string") {
      const text = half + chunk;
      this.#half = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : "";
      return encode(this.#half ? text.slice(0, -1) : text);
    }
    checkBytes(this.#action, "chunk", chunk);
    this.#half = "";
    const bytes = chunk as Uint8Array;
    return half ? new Uint8Array([...encode(half), ...bytes]) : bytes;
  }
}

function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
