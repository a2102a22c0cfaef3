import { Chain, type Link } from "../internal/linked_list.ts";
import { onAbort } from "../internal/on_abort.ts";

interface Waiter extends Link<Waiter> {
  readonly value: unknown;
  readonly resolve: (value: never) => void;
  readonly reject: (reason: unknown) => void;
  readonly signal: AbortSignal | undefined;
  unwatch: (() => void) | undefined;
}

/** Callers who wait for their turn, in order of arrival. Each goes on in its own async context. */
export class WaitLine {
  readonly #waiters = new Chain<Waiter>();
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** Resolves with `value` on admission. An abort rejects, and then calls `onLeave`. */
  join<T>(value: T, signal: AbortSignal | undefined, onLeave?: () => void): Promise<T> {
    return new Promise((resolve, reject) => {
      const waiter = this.#waiters.append({
        value,
        resolve,
        reject,
        signal,
        unwatch: undefined,
        previous: undefined,
        next: undefined,
      });
      this.#size++;
      if (signal) this.#watch(waiter, signal, onLeave);
    });
  }

  /** Lets the first caller through, and says whether there was one. */
  admit(): boolean {
    for (let waiter = this.#waiters.first; waiter; waiter = this.#waiters.first) {
      this.#remove(waiter);
      // An earlier listener of the signal can get here before the line has heard of the abort.
      if (waiter.signal?.aborted) waiter.reject(waiter.signal.reason);
      else {
        waiter.resolve(waiter.value as never);
        return true;
      }
    }
    return false;
  }

  #watch(waiter: Waiter, signal: AbortSignal, onLeave: (() => void) | undefined): void {
    waiter.unwatch = onAbort(signal, () => {
      this.#remove(waiter);
      waiter.reject(signal.reason);
      onLeave?.();
    });
  }

  #remove(waiter: Waiter): void {
    this.#waiters.delete(waiter);
    this.#size--;
    waiter.unwatch?.();
  }
}
