import { TimeoutError } from "../../errors/timeout_error.ts";
import { wrapError } from "../../errors/wrap_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { type KeyCall, SLOW_FAILURE } from "./link.ts";

/** How a write failed that kept those behind it waiting. */
interface Stall {
  readonly error: unknown;
}

/**
 * Keeps writes in the order of their calls. A store does that for single requests, but a `set` with
 * tags takes several, and a `delete` called just after it would otherwise land before it.
 *
 * A write that stalls fails those in line behind it. If each had the time limit to itself, the line
 * would grow for as long as an outage lasts.
 */
export class Turns {
  /** The end of the last write to each key that has one under way. These never reject. */
  readonly #ends = new Map<string, Promise<Stall | undefined>>();

  /** What a read of a key has to wait for, if anything. */
  of(key: string): Promise<Stall | undefined> | undefined {
    return this.#ends.size === 0 ? undefined : this.#ends.get(key);
  }

  /** What a call about every key has to wait for, if anything. */
  ofAll(): Promise<unknown> | undefined {
    return this.#ends.size === 0 ? undefined : Promise.all(this.#ends.values());
  }

  /** Runs a write in its turn. `isLong` says that later calls must wait for it. */
  take<T>({ action, key, signal }: KeyCall, isLong: boolean, write: () => Promise<T>): Promise<T> {
    const before = this.of(key);
    if (before === undefined && !isLong) return write();
    let stall: Stall | undefined;
    const run = async (earlier?: Stall): Promise<T> => {
      stall = earlier;
      if (earlier) throw failBehind(action, earlier);
      const start = performance.now();
      try {
        return await write();
      } catch (error) {
        const isSlow = error instanceof TimeoutError || performance.now() - start >= SLOW_FAILURE;
        if (isSlow && !signal?.aborted) stall = { error };
        throw error;
      }
    };
    const result = before ? before.then(run) : run();
    const leave = (): Stall | undefined => {
      if (this.#ends.get(key) === end) this.#ends.delete(key);
      return stall;
    };
    const end = result.then(leave, leave);
    this.#ends.set(key, end);
    return abortable(result, signal);
  }
}

function failBehind(action: string, { error }: Stall): Error {
  if (!(error instanceof TimeoutError)) return wrapError(`Cannot ${action} in its turn`, error);
  const { timeout } = error;
  const why = `the store did not answer an earlier write within ${timeout} ms`;
  return new TimeoutError(`Cannot ${action}: ${why}`, { timeout });
}
