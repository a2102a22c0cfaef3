/**
 * Polls until a condition holds.
 *
 * @module
 */

import { checkDuration, checkFunction } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { sleep } from "./sleep.ts";
import { withTimeout } from "./with_timeout.ts";

/** Options for {@linkcode waitUntil}. */
export interface WaitUntilOptions {
  /**
   * The milliseconds between the end of one check and the start of the next.
   *
   * @default {100}
   */
  interval?: number | undefined;
  /**
   * The total time allowed, in milliseconds. It can run out during a check.
   *
   * @default {Infinity}
   */
  timeout?: number | undefined;
  /** Stops at once, during a check too, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Polls a condition until it holds. The first check is made at once, and checks never overlap.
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
 * @returns The first truthy result.
 * @throws {TimeoutError} If `timeout` passes first.
 * @throws The error of a check, or the reason of `options.signal`.
 * @throws {TypeError | RangeError} If an argument is invalid.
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
