import { TimeoutError } from "../../errors/timeout_error.ts";
import { wrapError } from "../../errors/wrap_error.ts";
import { abortable } from "../../internal/abortable.ts";
import { isWorkerd } from "../../internal/timer.ts";
import { Heartbeat } from "../_heartbeat.ts";
import { type KeyCall, SLOW_FAILURE } from "./link.ts";

/** How a write failed that kept those behind it waiting. */
interface Stall {
  readonly error: unknown;
}

/** The last write to a key. */
interface Turn {
  /** It never rejects. */
  readonly end: Promise<Stall | undefined>;
  /** Set in workerd, where a write dies with the request that started it. */
  readonly heartbeat: Heartbeat<Stall | undefined> | undefined;
}

/**
 * Keeps writes in the order of their calls. A store does that for single requests, but a `set` with
 * tags takes several, and a `delete` called just after it would otherwise land before it.
 *
 * A write that stalls fails those in line behind it. If each had the time limit to itself, the line
 * would grow for as long as an outage lasts.
 */
export class Turns {
  readonly #last = new Map<string, Turn>();

  /** Whether a write to a key is under way that later calls must wait for. */
  has(key: string): boolean {
    return this.#last.size > 0 && this.#last.has(key);
  }

  /** What a read of a key has to wait for, if anything. */
  of(key: string): Promise<Stall | undefined> | undefined {
    const turn = this.#last.get(key);
    if (!turn?.heartbeat) return turn?.end;
    return turn.heartbeat.follow(() => {
      if (this.#last.get(key) === turn) this.#last.delete(key);
      return undefined;
    });
  }

  /** What a call about every key has to wait for, if anything. */
  ofAll(): Promise<unknown> | undefined {
    if (this.#last.size === 0) return undefined;
    return Promise.all(Array.from(this.#last.keys(), (key) => this.of(key)));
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
      if (this.#last.get(key)?.end === end) this.#last.delete(key);
      return stall;
    };
    const end = result.then(leave, leave);
    this.#last.set(key, { end, heartbeat: isWorkerd() ? new Heartbeat(end) : undefined });
    return abortable(result, signal);
  }
}

function failBehind(action: string, { error }: Stall): Error {
  if (!(error instanceof TimeoutError)) return wrapError(`Cannot ${action} in its turn`, error);
  const { timeout } = error;
  const why = `the store did not answer an earlier write within ${timeout} ms`;
  return new TimeoutError(`Cannot ${action}: ${why}`, { timeout });
}
