// A function that is kept and run later would see the `AsyncLocalStorage` stores of whoever happens
// to set it off. An `await` carries them over by itself, but only to a later tick; this does it for
// calls that must stay synchronous.

import { hostModule } from "./host_module.ts";

/** The async context of one moment. It is the part of `AsyncResource` that is used here. */
export interface AsyncContext {
  /** Calls `fn` in that context, at once. */
  runInAsyncScope<This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
    self?: This,
    ...args: Args
  ): Result;
}

type ContextClass = new (type: string) => AsyncContext;

/** For browsers, which have no context to keep. */
class NoContext implements AsyncContext {
  runInAsyncScope<This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
    self?: This,
    ...args: Args
  ): Result {
    return fn.apply(self as This, args);
  }
}

let Context: ContextClass | undefined;

/** Takes hold of the caller's context. */
export function captureContext(): AsyncContext {
  Context ??= hostModule<{ AsyncResource: ContextClass }>("async_hooks")?.AsyncResource ??
    NoContext;
  return new Context("haversack");
}

/** Makes a function that calls `fn` in the context of this call, whoever calls it. */
export function bindContext<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Result {
  const context = captureContext();
  return (...args) => context.runInAsyncScope(fn, undefined, ...args);
}
