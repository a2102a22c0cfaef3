/**
 * Binds a function, and passes it the caller's `this`.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";

/**
 * Binds a function as `Function.prototype.bind` does, but keeps the `this` that `bind` would throw
 * away: it becomes the first argument. That suits a method that handles events for an emitter which
 * identifies itself through `this`.
 *
 * @example
 * ```ts
 * import { bindWithCaller } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * const form = {
 *   name: "signup",
 *   describe(field: { id: string }, verb: string, value: string) {
 *     return `${this.name}: ${field.id} ${verb} ${value}`;
 *   },
 * };
 * const field = { id: "city", onChange: bindWithCaller(form, form.describe, "became") };
 * assert.equal(field.onChange("Oslo"), "signup: city became Oslo");
 * ```
 *
 * @param context The `this` of `fn`.
 * @param fn Gets the `this` of the call, then `args`, then the arguments of the call.
 * @param args Arguments for every call.
 * @returns The bound function.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function bindWithCaller<
  Context,
  Caller,
  Bound extends unknown[],
  Rest extends unknown[],
  Result,
>(
  context: Context,
  fn: (this: Context, caller: Caller, ...args: [...Bound, ...Rest]) => Result,
  ...args: Bound
): (this: Caller, ...args: Rest) => Result {
  checkFunction("bind", "fn", fn);
  return function (...rest) {
    return fn.call(context, this, ...args, ...rest);
  };
}
