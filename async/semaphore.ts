/**
 * A lock that admits a limited number of callers.
 *
 * @module
 */

import { checkLimit } from "../internal/check.ts";
import { acquire, Permits, type PermitSource, runWith } from "./_permits.ts";
import type { Permit, PermitOptions } from "./permit.ts";

const ACTION = "take a permit";

/**
 * A lock that admits a limited number of callers at a time, in order of arrival.
 *
 * There is no `release` method. Each holder closes its own permit, so a second release cannot admit
 * an extra caller.
 *
 * @example
 * ```ts
 * import { Semaphore } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const connections = new Semaphore(2);
 * assert.equal(await connections.run(() => connections.available), 1);
 * {
 *   using _first = await connections.acquire();
 *   using _second = await connections.acquire();
 *   assert.equal(connections.available, 0);
 * }
 * assert.equal(connections.available, 2);
 * ```
 */
export class Semaphore {
  readonly #permits: PermitSource;

  /**
   * Creates a semaphore with a positive number of permits, or `Infinity`.
   *
   * @throws {TypeError | RangeError} If `permits` is not a positive integer or `Infinity`.
   */
  constructor(permits: number) {
    checkLimit("create a semaphore", "permits", permits, 1);
    const all = new Permits(permits);
    this.#permits = () => all;
  }

  /** The number of permits that nobody holds. */
  get available(): number {
    return this.#permits().available;
  }

  /** The number of callers that wait. */
  get pending(): number {
    return this.#permits().pending;
  }

  /**
   * Calls `fn` with a permit held until it has ended. It starts after this call has returned, in
   * the caller's async context.
   *
   * @param fn Gets a signal that follows `options.signal`.
   * @param options A signal that ends the wait.
   * @returns The result of `fn`.
   * @throws The error of `fn`, or the reason of `options.signal`.
   * @throws {TypeError} If an argument is invalid.
   */
  run<T>(fn: (signal: AbortSignal) => T, options?: PermitOptions): Promise<Awaited<T>> {
    return runWith(ACTION, this.#permits, fn, options);
  }

  /**
   * Waits for a permit.
   *
   * @param options A signal that ends the wait.
   * @returns The permit, which the caller must close.
   * @throws The reason of `options.signal`, if it aborts.
   * @throws {TypeError} If `options` is invalid.
   */
  acquire(options?: PermitOptions): Promise<Permit> {
    return acquire(ACTION, this.#permits, options);
  }
}
