import { setImmediate } from "node:timers/promises";
import { fakeClock } from "./fake_clock.ts";

/** Stands in for the global timers and `performance.now` until its `using` block ends. */
export interface FakeTimers extends Disposable {
  /** The milliseconds since the start. Setting it runs no timer, as in a busy loop. */
  time: number;
  /** How many timers are set. */
  readonly pending: number;
  /** How many of them would keep the process alive. */
  readonly blocking: number;
  /** Moves time on, running the timers that come due, and the promise reactions after each. */
  advance(ms: number): Promise<void>;
}

interface Timer {
  due: number;
  readonly run: () => void;
  readonly period: number | undefined;
  isBlocking: boolean;
  unref(): Timer;
}

/** Stops time at 0. As on Node, a timer takes at least a millisecond. */
export function fakeTimers(): FakeTimers {
  const { setTimeout, setInterval, clearTimeout, clearInterval } = globalThis;
  const clock = fakeClock();
  const timers = new Set<Timer>();
  const start =
    (repeats: boolean) => (fn: (...args: unknown[]) => void, ms = 0, ...args: unknown[]) => {
      const delay = ms >= 1 && ms < 2 ** 31 ? ms : 1;
      const timer: Timer = {
        due: clock.time + delay,
        run: () => fn(...args),
        period: repeats ? delay : undefined,
        isBlocking: true,
        unref: () => Object.assign(timer, { isBlocking: false }),
      };
      timers.add(timer);
      return timer;
    };
  const clear = (timer: Timer): void => void (timers.delete(timer) || clearTimeout(timer as never));
  Object.assign(globalThis, {
    setTimeout: start(false),
    setInterval: start(true),
    clearTimeout: clear,
    clearInterval: clear,
  });
  return {
    get time() {
      return clock.time;
    },
    set time(time) {
      clock.time = time;
    },
    get pending() {
      return timers.size;
    },
    get blocking() {
      return [...timers].filter((timer) => timer.isBlocking).length;
    },
    async advance(ms) {
      const end = clock.time + ms;
      while (true) {
        await setImmediate();
        const [timer] = [...timers].sort((a, b) => a.due - b.due);
        if (!timer || timer.due > end) break;
        clock.time = Math.max(clock.time, timer.due);
        if (timer.period) timer.due = clock.time + timer.period;
        else timers.delete(timer);
        timer.run();
      }
      clock.time = end;
    },
    [Symbol.dispose]() {
      Object.assign(globalThis, { setTimeout, setInterval, clearTimeout, clearInterval });
      clock[Symbol.dispose]();
    },
  };
}
