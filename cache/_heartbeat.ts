import { AWAKE_TICK, keepAwake } from "../internal/timer.ts";

/** Work whose heartbeat misses this many ticks counts as abandoned. */
const MISSED_TICKS = 5;

/**
 * In workerd, lets other requests wait for work that one request started, and notice if that request
 * ends. They cannot await the work's own promise, which workerd rejects once its request has ended.
 */
export class Heartbeat<T> {
  readonly #followers: ((work: Promise<T>) => void)[] = [];
  #beats = 0;
  #lastBeat = performance.now();

  /** Beats until `work` settles, or until the current request ends. */
  constructor(work: Promise<T>) {
    keepAwake(work, () => {
      this.#beats++;
      this.#lastBeat = performance.now();
    });
    const notify = (): void => this.#followers.forEach((follower) => follower(work));
    work.then(notify, notify);
  }

  /** Whether the beats seem to have stopped. A busy thread can look the same. */
  get isSilent(): boolean {
    return performance.now() - this.#lastBeat > MISSED_TICKS * AWAKE_TICK;
  }

  /** Gives the outcome of the unfinished work, or that of `takeOver` if the beats stop first. */
  follow(takeOver: () => T | Promise<T>): Promise<T> {
    let giveUp!: () => void;
    const outcome = new Promise<T>((resolve, reject) => {
      this.#followers.push((work) => work.then(resolve, reject));
      giveUp = () => resolve(takeOver());
    });
    let seen = this.#beats;
    let missed = 0;
    // Ticks are counted, not timed, because a busy thread delays both timers alike.
    keepAwake(outcome, () => {
      missed = seen === this.#beats ? missed + 1 : 0;
      seen = this.#beats;
      if (missed === MISSED_TICKS) giveUp();
    });
    return outcome;
  }
}
