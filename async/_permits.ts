import { abortable } from "../internal/abortable.ts";
import { checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { neverAborted } from "../internal/signal_pool.ts";
import { keepAwake } from "../internal/timer.ts";
import { WaitLine } from "../internal/wait_line.ts";
import type { Permit, PermitOptions } from "./permit.ts";

const NO_WAIT = /* @__PURE__ */ Promise.resolve();

/** A number of permits and the line for them: what `Semaphore` and the mutexes are made of. */
export class Permits {
  readonly #total: number;
  readonly #onIdle: (() => void) | undefined;
  readonly #line = new WaitLine();
  #held = 0;

  /** `onIdle` is called whenever the last permit comes back. */
  constructor(total: number, onIdle?: () => void) {
    this.#total = total;
    this.#onIdle = onIdle;
  }

  get available(): number {
    return this.#total - this.#held;
  }

  get pending(): number {
    return this.#line.size;
  }

  /** Takes a permit, or else a place in the line, which resolves with `value` on getting one. */
  take<T>(value: T, signal: AbortSignal | undefined): Promise<T> | undefined {
    if (this.#held < this.#total) return void this.#held++;
    const turn = this.#line.join(value, signal);
    keepAwake(turn);
    return turn;
  }

  /** Hands a permit straight to the next in line, so that no newcomer gets in between. */
  giveBack(): void {
    if (!this.#line.admit() && --this.#held === 0) this.#onIdle?.();
  }
}

class HeldPermit implements Permit {
  #permits: Permits | undefined;

  constructor(permits: Permits) {
    this.#permits = permits;
  }

  close(): void {
    const permits = this.#permits;
    this.#permits = undefined;
    permits?.giveBack();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

/** Gives the permits to take from. It is asked only once the arguments have passed. */
export type PermitSource = () => Permits;

// Neither function is async: each further promise would slow every call, and let the two overtake
// each other.

/** Waits for a permit. */
export function acquire(
  action: string,
  source: PermitSource,
  options: PermitOptions | undefined,
): Promise<Permit> {
  try {
    const signal = liveSignal(action, options);
    const permits = source();
    const permit = new HeldPermit(permits);
    return permits.take(permit, signal) ?? Promise.resolve(permit);
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Calls `fn` while holding a permit. */
export function runWith<T>(
  action: string,
  source: PermitSource,
  fn: (signal: AbortSignal) => T,
  options: PermitOptions | undefined,
): Promise<Awaited<T>> {
  try {
    checkFunction(action, "fn", fn);
    const signal = liveSignal(action, options);
    return abortable(hold(source(), fn, signal), signal);
  } catch (error) {
    return Promise.reject(error);
  }
}

async function hold<T>(
  permits: Permits,
  fn: (signal: AbortSignal) => T,
  signal: AbortSignal | undefined,
): Promise<Awaited<T>> {
  // Awaited even when a permit is free, so that `fn` cannot start before one admitted earlier.
  await (permits.take(undefined, signal) ?? NO_WAIT);
  try {
    signal?.throwIfAborted();
    return await fn(signal ?? neverAborted());
  } finally {
    permits.giveBack();
  }
}

function liveSignal(action: string, options: PermitOptions | undefined): AbortSignal | undefined {
  const signal = options === undefined ? undefined : signalOf(action, options);
  signal?.throwIfAborted();
  return signal;
}
