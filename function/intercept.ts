/**
 * Puts a function in front of another.
 *
 * @module
 */

import { checkArray, checkFunction, refuse } from "../internal/check.ts";

/** How an interceptor changes the call of its target. */
export interface Interception {
  /** Arguments for the target, which follow those of the call. */
  args?: readonly unknown[] | undefined;
  /** The target's `this`, in place of that of the call. */
  context?: unknown;
}

/**
 * Puts a function in front of another. The interceptor runs first, with the `this` of the call, and
 * gets the target and then the arguments. What it returns decides the rest: `false` skips the
 * target, an {@linkcode Interception} changes its call, and anything else lets it run as it was
 * called. A promise is not awaited.
 *
 * @example
 * ```ts
 * import { intercept } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * const greet = (name: string, mark = ".") => `Hello, ${name}${mark}`;
 * const greetWarmly = intercept(greet, (_target, name) => name !== "" && { args: ["!"] });
 * assert.equal(greetWarmly("Ada"), "Hello, Ada!");
 * assert.equal(greetWarmly(""), undefined);
 * ```
 *
 * @param target The function to guard.
 * @param interceptor Runs ahead of every call.
 * @returns A function that gives the target's result, or `undefined` if the target did not run.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function intercept<This, Args extends unknown[], Result>(
  target: (this: This, ...args: Args) => Result,
  interceptor: NoInfer<
    (
      this: This,
      target: (this: This, ...args: Args) => Result,
      ...args: Args
    ) => Interception | boolean | void
  >,
): (this: This, ...args: Args) => Result | undefined;
/**
 * Intercepts a callback that may be missing, in which case only the interceptor runs.
 *
 * @throws {TypeError} If an argument has the wrong type.
 */
export function intercept<This, Args extends unknown[], Result>(
  target: ((this: This, ...args: Args) => Result) | null | undefined,
  interceptor: NoInfer<
    (
      this: This,
      target: ((this: This, ...args: Args) => Result) | undefined,
      ...args: Args
    ) => Interception | boolean | void
  >,
): (this: This, ...args: Args) => Result | undefined;
export function intercept(
  target: ((...args: unknown[]) => unknown) | null | undefined,
  interceptor: (target: never, ...args: unknown[]) => unknown,
): (...args: unknown[]) => unknown {
  const fn = target ?? undefined;
  if (fn !== undefined && typeof fn !== "function") {
    refuse("intercept", "target", "a function, null or undefined", target);
  }
  checkFunction("intercept", "interceptor", interceptor);
  return function (this: unknown, ...args) {
    const verdict = interceptor.call(this, fn as never, ...args);
    if (verdict === false || fn === undefined) return undefined;
    if (typeof verdict !== "object" || verdict === null) return fn.apply(this, args);
    const { args: added = [], context = this } = verdict as Interception;
    checkArray("intercept", "args", added);
    return fn.call(context, ...args, ...added);
  };
}
