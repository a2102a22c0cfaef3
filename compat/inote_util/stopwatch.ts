import { checkFunction } from "../../internal/check.ts";

/** One lap of a timer. */
export interface TimerLap {
  /** When the lap before it ended, or the timer started. */
  lap_start_time: Date;
  /** When the lap ended. */
  lap_finish_time: Date;
  /** The lap's own milliseconds. */
  lap_time: number;
  /** The milliseconds from the timer's start to the lap's end. */
  lap_elapsed_time: number;
  /** What was given to `lap`. */
  label: string | undefined;
}

/** A timer that has stopped. */
export interface StoppedTimer {
  /** When the timer started. */
  start_time: Date;
  /** When the timer stopped. */
  finish_time: Date;
  /** The milliseconds between the two. */
  elapsed_time: number;
  /** The laps, oldest first. A timer has no such property until `lap` is first called. */
  laps: TimerLap[];
}

/** A running timer, which carries the fields of `Data`. */
export interface RunningTimer<Data = unknown>
  extends
    Pick<StoppedTimer, "start_time" | "laps">,
    Partial<Pick<StoppedTimer, "finish_time" | "elapsed_time">> {
  /** Ends a lap, and gives the timer. Modern: `lap` of a `Stopwatch` instance. */
  lap(label?: string): RunningTimer<Data> & Data;
  /**
   * Ends the last lap if there were others, and gives the timer, now without `lap` and `stop`.
   * Modern: `stop` of a `Stopwatch` instance.
   */
  stop(): StoppedTimer & Data;
}

/** The members of {@linkcode Stopwatch}. */
export interface Stopwatch {
  /** Starts a timer that has a copy of the fields of `data`. Modern: `new Stopwatch()`. */
  start<Data extends object = object>(data?: Data | null): RunningTimer<Data> & Data;
  /** Times a synchronous call. Modern: `Stopwatch.time`, which also awaits. */
  time(fn: () => unknown): StoppedTimer;
  /** Times a synchronous call, and keeps the fields of `data`. Modern: `Stopwatch.time`. */
  time<Data extends object = object>(
    data: Data | null | undefined,
    fn: () => unknown,
  ): StoppedTimer & Data;
}

// The wall clock is read, and not the modern monotonic one, so that the dates and spans agree.
function start(data?: object | null): RunningTimer {
  const started = new Date();
  const laps: TimerLap[] = [];
  const endLap = (now: Date, label?: string): void => {
    const from = laps.at(-1)?.lap_finish_time ?? started;
    laps.push({
      lap_start_time: from,
      lap_finish_time: now,
      lap_time: now.getTime() - from.getTime(),
      lap_elapsed_time: now.getTime() - started.getTime(),
      label,
    });
  };
  // The type has `laps` from the start, so that programs can read them without a check.
  const timer: RunningTimer = {
    ...data,
    start_time: started,
    lap(label?: string) {
      endLap(new Date(), label);
      timer.laps = laps;
      return timer;
    },
    stop() {
      const now = new Date();
      if (laps.length > 0) endLap(now);
      Reflect.deleteProperty(timer, "lap");
      Reflect.deleteProperty(timer, "stop");
      return Object.assign(timer, {
        finish_time: now,
        elapsed_time: now.getTime() - started.getTime(),
      });
    },
  } as Omit<RunningTimer, "laps"> as RunningTimer;
  return timer;
}

function time(first: unknown, second?: unknown): StoppedTimer {
  const [data, fn] = typeof first === "function" ? [null, first] : [first, second];
  checkFunction("time a call", "fn", fn);
  const timer = start(data as object | null);
  (fn as () => unknown)();
  return timer.stop();
}

/**
 * Timers that are plain records. Modern: `Stopwatch` of `@haversack/util/date`.
 *
 * @example
 * ```ts
 * import { Stopwatch } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const timer = Stopwatch.start({ job: "backup" }).lap("read").stop();
 * assert.equal(timer.job, "backup");
 * assert.equal(timer.elapsed_time, timer.laps[1]?.lap_elapsed_time);
 * ```
 */
export const Stopwatch: Stopwatch = { start, time } as Stopwatch;
