/** Allows at most `count` starts in any span of `interval` milliseconds. */
export class RateWindow {
  readonly #count: number;
  readonly #interval: number;
  /** The times of recent starts, oldest first. Those before `#oldest` no longer count. */
  #starts: number[] = [];
  #oldest = 0;

  constructor(count: number, interval: number) {
    this.#count = count;
    this.#interval = interval;
  }

  /** How long after `now` the next start is allowed; 0 if it is already. */
  wait(now: number): number {
    this.#followClock(now);
    const starts = this.#starts;
    while (this.#oldest < starts.length && starts[this.#oldest]! + this.#interval <= now) {
      this.#oldest++;
    }
    if (starts.length - this.#oldest < this.#count) return 0;
    return starts[this.#oldest]! + this.#interval - now;
  }

  /** The same for a start that comes after `ahead` others, each made as soon as it is allowed. */
  waitBehind(now: number, ahead: number): number {
    const wait = this.wait(now);
    const recent = this.#starts.length - this.#oldest;
    if (ahead === 0 || recent + ahead < this.#count) return wait;
    // Each start takes the place of the one `count` before it.
    const replaced = recent + ahead - this.#count;
    const rounds = Math.floor(replaced / this.#count) + 1;
    const from = this.#starts[this.#oldest + replaced % this.#count] ?? now;
    return from + rounds * this.#interval - now;
  }

  /** Counts a start. */
  record(now: number): void {
    this.#followClock(now);
    // Dropping old times by halves keeps the cost of each constant, which `shift` would not.
    if (this.#oldest * 2 > this.#starts.length) {
      this.#starts = this.#starts.slice(this.#oldest);
      this.#oldest = 0;
    }
    this.#starts.push(now);
  }

  /** Moves the starts back with a clock that was put back, so that no wait exceeds `interval`. */
  #followClock(now: number): void {
    const ahead = (this.#starts.at(-1) ?? now) - now;
    if (ahead > 0) this.#starts = this.#starts.map((start) => Math.min(start - ahead, now));
  }
}
