/**
 * A lock for each key.
 *
 * @module
 */

import { acquire, Permits, runWith } from "./_permits.ts";
import type { Permit, PermitOptions } from "./permit.ts";

const ACTION = "lock a key";

/**
 * A mutex for each key. Callers with the same key run one at a time, in order of arrival.
 *
 * Keys compare as in a `Map`. A key that nobody holds takes no memory.
 *
 * @example
 * ```ts
 * import { KeyedMutex, sleep } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const accounts = new KeyedMutex<string>();
 * const done: string[] = [];
 * await Promise.all([
 *   accounts.run("ann", () => sleep(1).then(() => done.push("ann pays"))),
 *   accounts.run("ann", () => done.push("ann leaves")),
 *   accounts.run("bob", () => done.push("bob pays")),
 * ]);
 * assert.deepEqual(done, ["bob pays", "ann pays", "ann leaves"]);
 * assert.equal(accounts.size, 0);
 * ```
 */
export class KeyedMutex<Key = unknown> {
  readonly #locks = new Map<Key, Permits>();

  /** The number of keys that are locked. */
  get size(): number {
    return this.#locks.size;
  }

  /**
   * Calls `fn` with the lock of `key` held until it has ended. It starts after this call has
   * returned, in the caller's async context.
   *
   * @param key What to lock.
   * @param fn Gets a signal that follows `options.signal`.
   * @param options A signal that ends the wait.
   * @returns The result of `fn`.
   * @throws The error of `fn`, or the reason of `options.signal`.
   * @throws {TypeError} If an argument is invalid.
   */
  run<T>(key: Key, fn: (signal: AbortSignal) => T, options?: PermitOptions): Promise<Awaited<T>> {
    return runWith(ACTION, () => this.#lockOf(key), fn, options);
  }

  /**
   * Waits for the lock of `key`.
   *
   * @param key What to lock.
   * @param options A signal that ends the wait.
   * @returns The permit, which the caller must close.
   * @throws The reason of `options.signal`, if it aborts.
   * @throws {TypeError} If `options` is invalid.
   */
  acquire(key: Key, options?: PermitOptions): Promise<Permit> {
    return acquire(ACTION, () => this.#lockOf(key), options);
  }

  #lockOf(key: Key): Permits {
    let lock = this.#locks.get(key);
    if (!lock) this.#locks.set(key, lock = new Permits(1, () => this.#locks.delete(key)));
    return lock;
  }
}
