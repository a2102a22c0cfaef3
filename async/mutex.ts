/**
 * A lock that admits one caller at a time.
 *
 * @module
 */

import type { Permit, PermitOptions } from "./permit.ts";
import { Semaphore } from "./semaphore.ts";

/**
 * A lock that admits one caller at a time, in order of arrival.
 *
 * It is not reentrant: a holder that asks again waits forever. There is no `release` method,
 * because only the holder's permit can unlock it.
 *
 * @example
 * ```ts
 * import { Mutex, sleep } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const mutex = new Mutex();
 * let balance = 0;
 * async function deposit(): Promise<void> {
 *   const before = balance;
 *   await sleep(1);
 *   balance = before + 10;
 * }
 * await Promise.all([mutex.run(deposit), mutex.run(deposit)]);
 * assert.equal(balance, 20);
 * ```
 */
export class Mutex {
  readonly #semaphore = new Semaphore(1);

  /** Whether someone holds the lock. */
  get locked(): boolean {
    return this.#semaphore.available === 0;
  }

  /** The number of callers that wait. */
  get pending(): number {
    return this.#semaphore.pending;
  }

  /**
   * Calls `fn` with the lock held until it has ended. It starts after this call has returned, in
   * the caller's async context.
   *
   * @param fn Gets a signal that follows `options.signal`.
   * @param options A signal that ends the wait.
   * @returns The result of `fn`.
   * @throws The error of `fn`, or the reason of `options.signal`.
   * @throws {TypeError} If an argument is invalid.
   */
  run<T>(fn: (signal: AbortSignal) => T, options?: PermitOptions): Promise<Awaited<T>> {
    return this.#semaphore.run(fn, options);
  }

  /**
   * Waits for the lock.
   *
   * @param options A signal that ends the wait.
   * @returns The permit, which the caller must close.
   * @throws The reason of `options.signal`, if it aborts.
   * @throws {TypeError} If `options` is invalid.
   */
  acquire(options?: PermitOptions): Promise<Permit> {
    return this.#semaphore.acquire(options);
  }
}
