import { sleep } from "../../async/sleep.ts";
import { startTimer } from "../../internal/timer.ts";

/** Silence is counted in ticks, so that a blocked event loop is not taken for a dead server. */
const TICKS = 10;

/** How often a worker checks that its connection answers. */
const LONGEST_HEARTBEAT_INTERVAL = 5000;

/** Calls `onSilent` when the server has not been heard for `timeout` milliseconds. */
export class SilenceTimer {
  #ticks = 0;
  #stop: () => void;

  constructor(timeout: number, onSilent: () => void) {
    const tick = (): void => {
      if (++this.#ticks < TICKS) this.#stop = startTimer(tick, timeout / TICKS);
      else onSilent();
    };
    this.#stop = startTimer(tick, timeout / TICKS);
  }

  /** Starts the count again. */
  heard(): void {
    this.#ticks = 0;
  }

  stop(): void {
    this.#stop();
  }
}

/** Waits for `answer`, and calls `onSilent` if that takes `timeout` milliseconds. */
export async function watchAnswer<T>(
  answer: Promise<T>,
  timeout: number,
  onSilent: () => void,
): Promise<T> {
  const timer = new SilenceTimer(timeout, onSilent);
  try {
    return await answer;
  } finally {
    timer.stop();
  }
}

/** Calls `ask` every few seconds, until it rejects or `signal` aborts. */
export async function keepAsking(
  ask: () => Promise<unknown>,
  timeout: number,
  signal: AbortSignal,
): Promise<void> {
  try {
    for (;;) {
      await sleep(Math.min(timeout, LONGEST_HEARTBEAT_INTERVAL), { signal });
      await ask();
    }
  } catch {
    // The connection has ended.
  }
}
