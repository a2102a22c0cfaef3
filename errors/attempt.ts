/**
 * Calls a function, and gives its result or what it threw as a value.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";

/** What a call gave, or what it threw. Testing `ok` tells the compiler which. */
export type AttemptResult<T> = { ok: true; value: T } | { ok: false; error: unknown };

/** What {@linkcode attempt} gives for a function that returns `T`: a promise where `T` is one. */
export type Attempted<T> =
  // The first test finds the type of `JSON.parse`, which would otherwise pass for a promise too.
  0 extends 1 & T ? AttemptResult<T>
    : [Extract<T, PromiseLike<unknown>>] extends [never] ? AttemptResult<T>
    : [T] extends [PromiseLike<unknown>] ? Promise<AttemptResult<Awaited<T>>>
    :
      | AttemptResult<Exclude<T, PromiseLike<unknown>>>
      | Promise<AttemptResult<Awaited<Extract<T, PromiseLike<unknown>>>>>;

/**
 * Calls a function, and gives its result or what it threw as a value. If it returns a promise, so
 * does this, and that one never rejects. A function that throws before it has returned its promise
 * gives its failure at once, so use `await` on the result, and not `then`.
 *
 * es-toolkit's gives `[error, value]`, in which a thrown `null` looks like success, and leaves
 * promises to `attemptAsync`.
 *
 * @example
 * ```ts
 * import { attempt } from "@haversack/util/errors";
 * import assert from "node:assert/strict";
 *
 * const url = attempt(() => new URL("https://example.com/a"));
 * assert.equal(url.ok && url.value.pathname, "/a");
 * assert.deepEqual(await attempt(() => Promise.reject("busy")), { ok: false, error: "busy" });
 * ```
 *
 * @param fn The function to call.
 * @returns `{ ok: true, value }` or `{ ok: false, error }`, or a promise of it.
 * @throws {TypeError} If `fn` is not a function.
 */
export function attempt<T>(fn: () => T): Attempted<T> {
  checkFunction("attempt a call", "fn", fn);
  try {
    const value = fn();
    const isPromise = typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
    const result = isPromise ? Promise.resolve(value).then(success, failure) : success(value);
    return result as Attempted<T>;
  } catch (error) {
    return failure(error) as Attempted<T>;
  }
}

function success<T>(value: T): AttemptResult<T> {
  return { ok: true, value };
}

function failure(error: unknown): AttemptResult<never> {
  return { ok: false, error };
}
