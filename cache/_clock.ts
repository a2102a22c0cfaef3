/** Far more than the step of `Date.now` on any platform. */
const MARGIN = 1000;

/** Elsewhere the two clocks cost the same. */
const IS_WALL_CHEAPER = /^Deno/.test(globalThis.navigator?.userAgent);
const REAL_WALL = Date.now;
const REAL_MONOTONIC = performance.now;

/**
 * The monotonic clock, which is most of the cost of a cache operation. On Deno `Date.now` costs half
 * as much, so it is asked first: until it moves, the last reading is at most a millisecond old.
 */
export class Clock {
  /** Kept here because on Node the global is a getter. */
  readonly #performance = performance;
  #wall = NaN;
  #reading = 0;

  now(): number {
    return this.#reading = this.#performance.now();
  }

  /** Whether a time has come. Exact, since near that time the clock itself is read. */
  hasPassed(time: number): boolean {
    return !(time > this.#reading + MARGIN && this.#isCurrent()) && time <= this.now();
  }

  /** The start of a lifetime. One of a second or more may start up to a millisecond early. */
  startOf(lifetime: number): number {
    return lifetime >= MARGIN && this.#isCurrent() ? this.#reading : this.now();
  }

  /** Whether the last reading still serves. If not, the caller must take another. */
  #isCurrent(): boolean {
    if (!IS_WALL_CHEAPER) return false;
    // Where a test has replaced one clock, the other says nothing about it.
    if (Date.now !== REAL_WALL || this.#performance.now !== REAL_MONOTONIC) return false;
    const last = this.#wall;
    return (this.#wall = Date.now()) === last;
  }
}
