import { abortable } from "../../internal/abortable.ts";

/**
 * Keeps writes in the order of their calls. A store does that for single requests, but a `set` with
 * tags takes several, and a `delete` called just after it would otherwise land before it.
 */
export class Turns {
  /** The end of the last write to each key that has one under way. These never reject. */
  readonly #ends = new Map<string, Promise<unknown>>();

  /** What a read of a key has to wait for, if anything. */
  of(key: string): Promise<unknown> | undefined {
    return this.#ends.size === 0 ? undefined : this.#ends.get(key);
  }

  /** What a call about every key has to wait for, if anything. */
  ofAll(): Promise<unknown> | undefined {
    return this.#ends.size === 0 ? undefined : Promise.all(this.#ends.values());
  }

  /** Runs a write in its turn. `isLong` says that later calls must wait for it. */
  take<T>(
    key: string,
    isLong: boolean,
    signal: AbortSignal | undefined,
    write: () => Promise<T>,
  ): Promise<T> {
    const before = this.of(key);
    if (before === undefined && !isLong) return write();
    const result = before ? before.then(write) : write();
    const leave = (): unknown => this.#ends.get(key) === end && this.#ends.delete(key);
    const end: Promise<unknown> = result.then(leave, leave);
    this.#ends.set(key, end);
    return abortable(result, signal);
  }
}
