import { bindContext } from "../internal/async_context.ts";
import { checkFunction } from "../internal/check.ts";

/** Tells `onError` of a failure that no caller sees. It never throws. */
export type Report<K> = (error: unknown, key: K) => void;

/** Checks the `onError` option, and makes the function that calls it. */
export function reporterOf<K>(action: string, onError: Report<K> | undefined): Report<K> {
  if (onError === undefined) return () => {};
  checkFunction(action, "onError", onError);
  const listener = bindContext(onError);
  // Later, so that neither its throw nor its use of the cache disturbs the call that failed.
  return (...failure) => queueMicrotask(() => listener(...failure));
}
