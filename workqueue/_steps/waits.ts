import { startTimer } from "../../internal/timer.ts";
import { nextTurn } from "../_jobs/next_turn.ts";

/** Ends a run, so that its job runs again after so many milliseconds, or after its children. */
export type Suspend = (wait: number | "children") => void;

/**
 * Decides when a run is suspended: once one of its steps has to wait, and no other step is under
 * way. The promises of the waiting steps never settle, so no `catch` or `finally` sees it happen.
 */
export class Waits {
  readonly #suspend: Suspend;
  /** The end of each sleep, by the function that stops its timer. */
  readonly #sleeps = new Map<() => void, number>();
  #waitsForChildren = false;
  readonly #busySteps = new Set<Promise<unknown>>();
  #isOver = false;

  constructor(suspend: Suspend) {
    this.#suspend = suspend;
  }

  /** Keeps the run from being suspended until `step` has settled. */
  async during<T>(step: () => Promise<T>): Promise<T> {
    const promise = step();
    this.#busySteps.add(promise);
    try {
      return await promise;
    } finally {
      this.#busySteps.delete(promise);
      this.#check();
    }
  }

  /** Resolves once no step is under way. */
  async settled(): Promise<void> {
    while (this.#busySteps.size > 0) {
      await Promise.allSettled(this.#busySteps);
      await nextTurn();
    }
  }

  /** Waits until an epoch time. It resolves in this run only if other steps take that long. */
  until(time: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.#isOver) return;
      const stop = startTimer(() => {
        this.#sleeps.delete(stop);
        resolve();
      }, time - Date.now() + 1);
      this.#sleeps.set(stop, time);
      this.#check();
    });
  }

  /** Waits for the job's children, which only a later run sees finished. */
  forChildren(): Promise<never> {
    this.#waitsForChildren = true;
    this.#check();
    return new Promise(() => {});
  }

  /** Stops the timers of a run that has ended. */
  end(): void {
    this.#isOver = true;
    for (const stop of this.#sleeps.keys()) stop();
  }

  get #isIdle(): boolean {
    const isWaiting = this.#waitsForChildren || this.#sleeps.size > 0;
    return isWaiting && this.#busySteps.size === 0 && !this.#isOver;
  }

  async #check(): Promise<void> {
    if (!this.#isIdle) return;
    // The code that awaits a step which has just finished may be about to start another.
    await nextTurn();
    if (!this.#isIdle) return;
    let first = Infinity;
    for (const time of this.#sleeps.values()) first = Math.min(first, time);
    this.end();
    this.#suspend(this.#sleeps.size > 0 ? Math.max(0, first - Date.now()) : "children");
  }
}
