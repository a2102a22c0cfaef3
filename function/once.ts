/**
 * Makes a function that runs `fn` at its first call only.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";

/**
 * Makes a function that runs `fn` at its first call only. Later calls return the same result, or
 * throw the same error. A call from inside `fn`, when there is no result yet, returns `undefined`.
 *
 * @example
 * ```ts
 * import { once } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * let opened = 0;
 * const connect = once(() => ({ id: ++opened }));
 * assert.equal(connect(), connect());
 * assert.equal(opened, 1);
 * ```
 *
 * @param fn Gets the `this` and the arguments of the first call.
 * @returns The function that runs it once.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function once<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  checkFunction("call once", "fn", fn);
  let unused: typeof fn | undefined = fn;
  let result: Result;
  let failure: { error: unknown } | undefined;
  return function (...args) {
    if (unused) {
      const call = unused;
      // Dropped first, against a call from inside, and so that what it holds can be collected.
      unused = undefined;
      try {
        result = call.apply(this, args);
      } catch (error) {
        failure = { error };
      }
    }
    if (failure) throw failure.error;
    return result;
  };
}
