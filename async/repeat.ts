/**
 * Repeats a call at an interval, without overlap.
 *
 * @module
 */

import { checkDuration, checkFunction, checkLimit } from "../internal/check.ts";
import { signalOf } from "../internal/on_abort.ts";
import { neverAborted } from "../internal/signal_pool.ts";
import { callAbortably } from "../internal/abortable.ts";
import { sleep } from "./sleep.ts";

/** Options for {@linkcode repeat}. */
export interface RepeatOptions {
  /**
   * How many calls to make.
   *
   * @default {Infinity}
   */
  times?: number | undefined;
  /** Stops at once, during a call too, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * Calls a function now, and again `interval` after each call has ended. Unlike those of
 * `setInterval`, the calls never overlap, and the first error ends them.
 *
 * @example
 * ```ts
 * import { repeat } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const beats: number[] = [];
 * await repeat((index) => beats.push(index), 5, { times: 3 });
 * assert.deepEqual(beats, [0, 1, 2]);
 * ```
 *
 * @param fn Gets the index of the call, from 0, and a signal that follows `options.signal`.
 * @param interval The pause between two calls, in milliseconds.
 * @param options When to stop.
 * @returns A promise that resolves after the last call.
 * @throws The first error of `fn`, or the reason of `options.signal`.
 * @throws {TypeError | RangeError} If an argument is invalid.
 */
export async function repeat(
  fn: (index: number, signal: AbortSignal) => unknown,
  interval: number,
  options: RepeatOptions = {},
): Promise<void> {
  checkFunction("repeat", "fn", fn);
  checkDuration("repeat", "interval", interval);
  const signal = signalOf("repeat", options);
  const { times = Infinity } = options;
  checkLimit("repeat", "times", times, 0);
  signal?.throwIfAborted();
  for (let index = 0; index < times; index++) {
    if (index > 0) await sleep(interval, { signal });
    await callAbortably(() => fn(index, signal ?? neverAborted()), signal);
  }
}
