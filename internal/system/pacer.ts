import { setImmediate } from "node:timers";

/** The milliseconds of work after which the event loop gets a turn. */
const SLICE = 5;

/**
 * Cuts synchronous work into short slices. For a small file, a synchronous system call costs a
 * fraction of the trip to the thread pool and back.
 */
export class Pacer {
  readonly #signals: readonly (AbortSignal | undefined)[];
  #sliceEnd = performance.now() + SLICE;

  constructor(...signals: (AbortSignal | undefined)[]) {
    this.#signals = signals;
  }

  /** To be awaited before each piece of work. Throws a signal's reason after an abort. */
  step(): Promise<void> | undefined {
    for (const signal of this.#signals) signal?.throwIfAborted();
    return performance.now() < this.#sliceEnd ? undefined : this.#pause();
  }

  async #pause(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.#sliceEnd = performance.now() + SLICE;
    for (const signal of this.#signals) signal?.throwIfAborted();
  }
}
