/** Stands in for `performance.now` until its `using` block ends. */
export interface FakeClock extends Disposable {
  /** What `performance.now` returns. */
  time: number;
  /** How often it was called. */
  reads: number;
}

/** Stops the monotonic clock at 0. Timers are not affected. */
export function fakeClock(): FakeClock {
  const original = Object.getOwnPropertyDescriptor(performance, "now");
  const clock: FakeClock = {
    time: 0,
    reads: 0,
    [Symbol.dispose]() {
      if (original) Object.defineProperty(performance, "now", original);
      else Reflect.deleteProperty(performance, "now");
    },
  };
  const now = (): number => {
    clock.reads++;
    return clock.time;
  };
  Object.defineProperty(performance, "now", { value: now, configurable: true });
  return clock;
}

/** Stops `new Date()` and `Date.now` at 0, until its `using` block ends. */
export function fakeDate(): Disposable & { time: number } {
  const Original = Date;
  const clock = { time: 0, [Symbol.dispose]: () => void (globalThis.Date = Original) };
  globalThis.Date = class extends Original {
    constructor(...args: unknown[]) {
      super(...(args.length > 0 ? args : [clock.time]) as [number]);
    }

    static override now(): number {
      return clock.time;
    }
  } as DateConstructor;
  return clock;
}
