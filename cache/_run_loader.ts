import { TimeoutError } from "../errors/timeout_error.ts";
import { callAbortably } from "../internal/abortable.ts";
import { onAbort } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";
import type { LoadControl } from "./_loads.ts";

/** Calls a loader, and gives it up when its load is aborted or `timeout` has passed. */
export async function runLoader<V>(
  action: string,
  loader: (signal: AbortSignal) => V | PromiseLike<V>,
  timeout: number,
  { signal, isBackground }: LoadControl,
): Promise<V> {
  signal.throwIfAborted();
  if (timeout === Infinity) return await callAbortably(() => loader(signal), signal);
  const controller = new AbortController();
  const unwatch = onAbort(signal, () => controller.abort(signal.reason));
  const giveUp = (): void => {
    const message = `Cannot ${action}: the loader did not finish within ${timeout} ms`;
    controller.abort(new TimeoutError(message, { timeout }));
  };
  const stopTimer = startTimer(giveUp, timeout, isBackground);
  try {
    return await callAbortably(() => loader(controller.signal), controller.signal);
  } finally {
    stopTimer();
    unwatch();
  }
}
