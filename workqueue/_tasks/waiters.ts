import { onAbort } from "../../internal/on_abort.ts";

/** Callers who wait, each for a number to come up. */
export class Waiters {
  readonly #byNumber = new Map<number, Set<() => void>>();

  /** Resolves at the next `wake(number)`, or rejects when `signal` aborts. */
  wait(number: number, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      const waiters = this.#byNumber.get(number) ?? new Set();
      const wake = (): void => {
        unwatch();
        resolve();
      };
      const unwatch = onAbort(signal, () => {
        waiters.delete(wake);
        if (waiters.size === 0) this.#byNumber.delete(number);
        reject(signal!.reason);
      });
      this.#byNumber.set(number, waiters.add(wake));
    });
  }

  wake(number: number): void {
    if (this.#byNumber.size === 0) return;
    const waiters = this.#byNumber.get(number);
    if (waiters === undefined) return;
    this.#byNumber.delete(number);
    for (const wake of waiters) wake();
  }
}
