import { abortable } from "../../internal/abortable.ts";
import { refuse } from "../../internal/check.ts";
import { Source } from "../../internal/system/source.ts";
import { isStream } from "../_shared/data.ts";
import type { ZipInput } from "../types.ts";

type Stream = ConstructorParameters<typeof Source>[1];

/** Hands out the caller's entries one by one, and can close every stream among them. */
export class Inputs {
  readonly #action: string;
  readonly #iterator: Iterator<ZipInput> | AsyncIterator<ZipInput>;
  /** The streams that have been seen, and not yet read to their end. */
  readonly #open = new Map<unknown, Source>();
  readonly #spent = new WeakSet<object>();
  #pending: Promise<IteratorResult<ZipInput>> | undefined;

  constructor(action: string, entries: Iterable<ZipInput> | AsyncIterable<ZipInput>) {
    this.#action = action;
    const either = Object(entries) as Partial<Iterable<ZipInput> & AsyncIterable<ZipInput>>;
    const iterator = typeof entries === "object"
      ? either[Symbol.asyncIterator]?.() ?? either[Symbol.iterator]?.()
      : undefined;
    if (!iterator) refuse(action, "entries", "an iterable of { name, data }", entries);
    this.#iterator = iterator;
    // The streams in a collection are open already: one may fail, or need closing, before its turn.
    if (/(?:Array|Map|Set) Iterator/.test(Object.prototype.toString.call(iterator))) {
      const all = Array.from(iterator as IterableIterator<ZipInput>);
      for (const entry of all) this.#watch(entry);
      this.#iterator = all.values();
    }
  }

  async next(signal: AbortSignal | undefined): Promise<IteratorResult<ZipInput>> {
    this.#pending = Promise.resolve(this.#iterator.next());
    const step = await abortable(this.#pending, signal);
    this.#pending = undefined;
    if (!step.done) this.#watch(step.value);
    return step;
  }

  /** Gives the reader of an entry's stream, which {@linkcode Inputs.close} closes until `release`. */
  readerOf(data: Stream): Source {
    const source = this.#open.get(data) ?? new Source(this.#action, data);
    this.#open.set(data, source);
    return source;
  }

  release(data: Stream): void {
    this.#open.delete(data);
    // Any other async iterable starts afresh each time.
    if ("getReader" in data || "next" in data || "destroy" in data) this.#spent.add(data);
  }

  /** Whether a stream has been read for an earlier entry, and so would give an empty one. */
  isSpent(data: Stream): boolean {
    return this.#spent.has(data);
  }

  /** Closes the streams and the iterator, after a failure. */
  async close(reason: unknown): Promise<void> {
    await this.#closeStreams(reason);
    const closed = (async () => await this.#iterator.return?.())().catch(() => {});
    // An iterator closes only after its pending step: maybe never.
    if (this.#pending === undefined) return void await closed;
    this.#pending.then(({ value }) => {
      this.#watch(value);
      return this.#closeStreams(reason);
    }).catch(() => {});
  }

  async #closeStreams(reason: unknown): Promise<void> {
    const sources = [...this.#open.values()];
    this.#open.clear();
    await Promise.all(sources.map((source) => source.cancel(reason)));
  }

  #watch(entry: ZipInput | undefined): void {
    const data = entry?.data;
    // A locked stream is someone else's, and is refused in its turn.
    if (isStream(data) && !(data as ReadableStream).locked) this.readerOf(data);
  }
}
