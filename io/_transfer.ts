import { sleep } from "../async/sleep.ts";
import { TimeoutError } from "../errors/timeout_error.ts";
import { onAbort } from "../internal/on_abort.ts";
import { startTimer } from "../internal/timer.ts";
import { Attempt } from "./_attempt.ts";
import type { Plan } from "./_plan.ts";

const FIRST_RETRY_DELAY = 250;

/**
 * Runs a download to its end. Unlike `retry` and `withTimeout`, it waits for an aborted attempt,
 * so that the temporary file is gone by the time the caller hears of the failure.
 */
export async function transfer<T>(plan: Plan, run: (attempt: Attempt) => Promise<T>): Promise<T> {
  const { failure, timeout, retries, maxRetryDelay } = plan;
  for (const outer of plan.signals) outer.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const stops = plan.signals.map((outer) => onAbort(outer, () => controller.abort(outer.reason)));
  stops.push(startTimer(
    () => {
      controller.abort(new TimeoutError(`${failure}: timed out after ${timeout} ms`, { timeout }));
    },
    timeout,
    true,
  ));

  try {
    for (let failures = 0;; failures++) {
      const attempt = new Attempt(plan, signal);
      try {
        return await run(attempt);
      } catch (error) {
        signal.throwIfAborted();
        // The random part keeps clients that failed together from coming back together.
        const backoff = FIRST_RETRY_DELAY * 2 ** failures * (0.75 + Math.random() / 2);
        const wait = attempt.retryAfter ?? Math.min(backoff, maxRetryDelay);
        if (!attempt.mayRetry || failures === retries || wait > maxRetryDelay) throw error;
        await sleep(wait, { signal });
      }
    }
  } finally {
    for (const stop of stops) stop();
  }
}
