import { checkDuration, checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { sleep } from "./sleep.ts";
import { withTimeout } from "./with_timeout.ts";

/** Options for {@linkcode waitUntil}. */
export interface WaitUntilOptions {
  /** The pause between the end of one check and the start of the next. Default: 100. */
  interval?: number | undefined;
  /** The time allowed in all. It can run out during a check. Default: `Infinity`. */
  timeout?: number | undefined;
  /** Stops at once, during a check too, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Checks a condition now, and again and again until it holds. Checks never overlap.
 *
 * @example
 * ```ts
 * import { waitUntil } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const inbox: string[] = [];
 * setTimeout(() => inbox.push("hello"), 5);
 * const message: string = await waitUntil(() => inbox[0], { interval: 1, timeout: 60_000 });
 * assert.equal(message, "hello");
 * ```
 *
 * @param predicate Gets a signal that aborts when the wait is given up.
 * @param options How often, and for how long, to check.
 * @returns The first truthy result. Rejects with the error of a check, or with a `TimeoutError`.
 */
export async function waitUntil<T>(
  predicate: (signal: AbortSignal) => T,
  options: WaitUntilOptions = {},
): Promise<Exclude<Awaited<T>, false | 0 | 0n | "" | null | undefined>> {
  const action = "wait for a condition";
  checkFunction(action, "predicate", predicate);
  const outer = signalOf(action, options);
  const { interval = 100, timeout = Infinity } = options;
  checkDuration(action, "interval", interval);
  checkDuration(action, "timeout", timeout);

  const poll = async (signal: AbortSignal): Promise<unknown> => {
    while (true) {
      const result = await predicate(signal);
      if (result) return result;
      await sleep(interval, { signal });
      signal.throwIfAborted();
    }
  };
  return await withTimeout(poll, timeout, { signal: outer }) as never;
}
