import { bindWithCaller } from "../../function/bind_with_caller.ts";
import { intercept, type Interception } from "../../function/intercept.ts";
import { checkFunction } from "../../internal/check.ts";

/** The members of a namespace that wrap functions. */
export interface GutsBinders {
  /**
   * Fixes the `this` and the first arguments of a function. Modern counterpart:
   * `Function.prototype.bind`.
   */
  bind<Context, Bound extends unknown[], Rest extends unknown[], Result>(
    context: Context,
    fn: (this: Context, ...args: [...Bound, ...Rest]) => Result,
    ...args: Bound
  ): (...args: Rest) => Result;
  /**
   * As `bind`, but `fn` first gets the `this` of the call, which for a plain call is the global
   * object. Modern counterpart: `bindWithCaller` in `function`.
   */
  bindEx<Context, Caller, Bound extends unknown[], Rest extends unknown[], Result>(
    context: Context,
    fn: (this: Context, caller: Caller, ...args: [...Bound, ...Rest]) => Result,
    ...args: Bound
  ): (...args: Rest) => Result;
  /**
   * As `bind`, but the event stays ahead of the fixed arguments. A call without one uses
   * `window.event`. Modern counterpart: an arrow function.
   */
  bindEvent<Context, Event, Bound extends unknown[], Rest extends unknown[], Result>(
    context: Context,
    fn: (this: Context, event: Event, ...args: [...Bound, ...Rest]) => Result,
    ...args: Bound
  ): (event?: Event, ...args: Rest) => Result;
  /**
   * Runs `callback` ahead of `target`, which may be missing. It gets the target, `args`, and the
   * arguments of the call. It returns `false` to skip the target, or `{ args, context }` to append
   * arguments or change `this`. Modern counterpart: `intercept` in `function`.
   */
  bindF<Args extends unknown[], Result, Bound extends unknown[], This = unknown>(
    target: ((this: This, ...args: Args) => Result) | null | undefined,
    callback: (
      this: This,
      target: NoInfer<((this: This, ...args: Args) => Result) | undefined>,
      ...args: NoInfer<[...Bound, ...Args]>
    ) => Interception | boolean | void,
    ...args: Bound
  ): (this: This, ...args: Args) => Result | undefined;
}

export const binders: GutsBinders = {
  bind(context, fn, ...args) {
    checkFunction("bind", "fn", fn);
    return (...rest) => fn.call(context, ...args, ...rest);
  },

  bindEx(context, fn, ...args) {
    const bound = bindWithCaller(context, fn as (...args: unknown[]) => never, ...args);
    return function (this: unknown, ...rest) {
      return bound.call(this ?? globalThis, ...rest);
    };
  },

  bindEvent(context, fn, ...args) {
    checkFunction("bind", "fn", fn);
    return (event, ...rest) =>
      fn.call(context, event ?? Reflect.get(globalThis, "event"), ...args, ...rest);
  },

  bindF(target, callback, ...args) {
    checkFunction("intercept", "callback", callback);
    return intercept(target || undefined, function (fn, ...rest) {
      return callback.call(this, fn, ...args, ...rest);
    });
  },
};
