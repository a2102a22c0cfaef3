import { type AsyncContext, captureContext } from "../internal/async_context.ts";
import { onAbort } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";
import type { Debounced } from "./debounced.ts";

/** Decides when the calls of a debounced or throttled function run. */
export interface Schedule {
  /** How long a call that is made now must wait, or `undefined` if it runs at once. */
  delay(pending: boolean): number | undefined;
  /** Whether a further call moves the time of the one that waits. */
  readonly restarts: boolean;
  onRun?(): void;
  onCancel?(): void;
}

/** Makes a function that keeps its latest call until `schedule` lets it run. */
export function postpone<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
  signal: AbortSignal | undefined,
  schedule: Schedule,
): Debounced<Args, Result, This> {
  let latest: { self: This; args: Args; context: AsyncContext } | undefined;
  let stopTimer: (() => void) | undefined;
  let unwatch: (() => void) | undefined;

  function drop(): void {
    stopTimer?.();
    unwatch?.();
    latest = stopTimer = unwatch = undefined;
  }

  function cancel(): void {
    drop();
    schedule.onCancel?.();
  }

  function flush(): Result | undefined {
    const call = latest;
    // Dropped first, so that `fn` can throw, or call again.
    drop();
    if (call === undefined || signal?.aborted) return undefined;
    schedule.onRun?.();
    return call.context.runInAsyncScope(fn, call.self, ...call.args);
  }

  function postponed(this: This, ...args: Args): void {
    if (signal?.aborted) return;
    const delay = schedule.delay(latest !== undefined);
    latest = { self: this, args, context: captureContext() };
    if (delay === undefined) return void flush();
    unwatch ??= onAbort(signal, drop);
    if (stopTimer && !schedule.restarts) return;
    stopTimer?.();
    stopTimer = startTimer(flush, delay);
  }

  return Object.defineProperty(Object.assign(postponed, { cancel, flush }), "pending", {
    get: () => latest !== undefined,
  }) as Debounced<Args, Result, This>;
}
