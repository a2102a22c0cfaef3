/**
 * A stopwatch with laps.
 *
 * @module
 */

import { checkFunction, checkString } from "../internal/check.ts";

/** One lap of a {@linkcode Stopwatch}. */
export interface StopwatchLap {
  /** The name given to the lap, if any. */
  readonly label: string | undefined;
  /** Milliseconds from the end of the previous lap, or from the start. */
  readonly duration: number;
  /** Milliseconds from the start. */
  readonly elapsed: number;
}

/** What {@linkcode Stopwatch.time} gives. */
export interface TimedResult<T> {
  /** What the function returned or resolved to. */
  result: T;
  /** The milliseconds that it took. */
  elapsed: number;
}

/**
 * Measures time in fractional milliseconds, from the moment it is created. Its clock is monotonic:
 * setting the system's time does not affect it.
 *
 * @example
 * ```ts
 * import { Stopwatch } from "@haversack/util/date";
 * import assert from "node:assert/strict";
 *
 * const watch = new Stopwatch();
 * watch.lap("load");
 * watch.lap("render");
 * const total = watch.stop();
 * assert.equal(watch.elapsed, total);
 * assert.deepEqual(watch.laps.map((lap) => lap.label), ["load", "render"]);
 * ```
 */
export class Stopwatch {
  readonly #start = performance.now();
  readonly #laps: StopwatchLap[] = [];
  #total: number | undefined;

  /**
   * Times one call of a function. If that returns a promise, so does this, and the time runs until
   * it resolves. A throw or a rejection is passed on.
   *
   * @example
   * ```ts
   * import { Stopwatch } from "@haversack/util/date";
   * import assert from "node:assert/strict";
   *
   * const { result, elapsed } = await Stopwatch.time(() => new Response("done").text());
   * assert.equal(result, "done");
   * assert.ok(elapsed >= 0);
   * ```
   *
   * @param fn The function to call, with no arguments.
   * @returns Its result and the time that it took.
   */
  static time<T>(
    fn: () => T,
  ): T extends PromiseLike<unknown> ? Promise<TimedResult<Awaited<T>>> : TimedResult<T>;
  static time(fn: () => unknown): TimedResult<unknown> | Promise<TimedResult<unknown>> {
    checkFunction("time a call", "fn", fn);
    const watch = new Stopwatch();
    const finish = (result: unknown): TimedResult<unknown> => ({ result, elapsed: watch.elapsed });
    const returned = fn();
    const isPromise = typeof (returned as PromiseLike<unknown> | undefined)?.then === "function";
    return isPromise ? Promise.resolve(returned).then(finish) : finish(returned);
  }

  /** Milliseconds from the start until now, or until the stop. */
  get elapsed(): number {
    return this.#total ?? performance.now() - this.#start;
  }

  /** Whether {@linkcode Stopwatch.prototype.stop} has yet to be called. */
  get running(): boolean {
    return this.#total === undefined;
  }

  /** A copy of the laps so far, oldest first. */
  get laps(): StopwatchLap[] {
    return this.#laps.slice();
  }

  /**
   * Ends a lap and begins the next. On a stopped watch, the lap ends at the stop.
   *
   * @param label A name for the lap that ends.
   * @returns That lap.
   */
  lap(label?: string): StopwatchLap {
    if (label !== undefined) checkString("record a lap", "label", label);
    const { elapsed } = this;
    const duration = elapsed - (this.#laps.at(-1)?.elapsed ?? 0);
    const lap = Object.freeze({ label, duration, elapsed });
    this.#laps.push(lap);
    return lap;
  }

  /**
   * Stops the watch for good. Further calls change nothing.
   *
   * @returns Milliseconds from the start until the stop.
   */
  stop(): number {
    return this.#total = this.elapsed;
  }
}
