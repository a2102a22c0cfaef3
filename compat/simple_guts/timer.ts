import { checkFunction, checkLimit } from "../../internal/check.ts";

/** The member of a namespace that starts timers. */
export interface GutsTimer {
  /**
   * Calls `fn` once, after `timeout` milliseconds (default 1), and returns the timer, for
   * `clearTimeout`. Modern counterpart: `sleep` in `async`.
   */
  _(fn: () => unknown, timeout?: number | null): ReturnType<typeof setTimeout>;
  /**
   * Calls `fn` every `timeout` milliseconds (default 1), until it returns `true` or has run
   * `iterations` times; 0 sets no limit. Returns the timer, for `clearInterval`. Modern
   * counterparts: `repeat` and `waitUntil` in `async`.
   */
  _(
    iterations: number | null | undefined,
    fn: () => unknown,
    timeout?: number | null,
  ): ReturnType<typeof setTimeout>;
}

const ACTION = "start a timer";

export const timer: GutsTimer = {
  _(...args: unknown[]) {
    if (typeof args[0] === "function") args.unshift(1);
    const [iterations, fn, timeout] = args as [number | null, () => unknown, number | null];
    checkFunction(ACTION, "fn", fn);
    checkLimit(ACTION, "iterations", iterations ?? 1, 0);
    let left = (iterations ?? 1) || Infinity;
    if (left === 1) return setTimeout(fn, timeout ?? 1);
    const id = setInterval(() => {
      // Counted first, so that a call which throws counts too.
      if (--left === 0) clearInterval(id);
      if (fn() === true) clearInterval(id);
    }, timeout ?? 1);
    return id;
  },
};
