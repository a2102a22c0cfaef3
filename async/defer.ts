/**
 * A promise that is settled from outside.
 *
 * @module
 */

/** A promise beside the functions that settle it. */
export interface Deferred<T> {
  /** Settles at the first call of `resolve` or `reject`. */
  readonly promise: Promise<T>;
  /** Resolves the promise. */
  readonly resolve: (value: T | PromiseLike<T>) => void;
  /** Rejects the promise. */
  readonly reject: (reason?: unknown) => void;
}

/**
 * Creates a promise that is settled from outside, as `Promise.withResolvers` does where it exists.
 *
 * @example
 * ```ts
 * import { defer } from "@haversack/util/async";
 * import assert from "node:assert/strict";
 *
 * const ready = defer<string>();
 * setTimeout(() => ready.resolve("connected"));
 * assert.equal(await ready.promise, "connected");
 * ```
 *
 * @returns The promise, with its `resolve` and `reject`.
 */
export function defer<T = void>(): Deferred<T> {
  let resolve!: Deferred<T>["resolve"];
  let reject!: Deferred<T>["reject"];
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}
