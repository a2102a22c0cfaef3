import { checkObject, refuse } from "./check.ts";

let watchers: WeakMap<AbortSignal, Set<() => void>> | undefined;

/** Requires an options object, and returns its `signal`, which must be one if it is given. */
export function signalOf(
  action: string,
  options: { readonly signal?: AbortSignal | undefined },
): AbortSignal | undefined {
  checkObject(action, "options", options);
  // `sleep(5, signal)` is an easy slip, and would never abort.
  if (isSignal(options)) refuse(action, "options", "{ signal } and not a bare signal", options);
  const { signal } = options;
  if (signal !== undefined && !isSignal(signal)) refuse(action, "signal", "an AbortSignal", signal);
  return signal;
}

/** Goes by shape, so that signals of other realms pass. */
function isSignal(value: unknown): boolean {
  return typeof (value as AbortSignal | null)?.throwIfAborted === "function";
}

/**
 * Calls `callback`, which must be a function of its own and never throw, when `signal` aborts from
 * now on. Returns the function that cancels this.
 *
 * All callbacks of a signal share one listener: runtimes take linear time to add and remove
 * listeners, and Node warns of a leak at the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (signal === undefined) return () => {};
  const all = watchers ??= new WeakMap();
  const callbacks = all.get(signal) ?? new Set();
  if (callbacks.size === 0) {
    all.set(signal, callbacks);
    signal.addEventListener("abort", notify);
  }
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && callbacks.size === 0) {
      signal.removeEventListener("abort", notify);
    }
  };
}

function notify(this: AbortSignal): void {
  this.removeEventListener("abort", notify);
  const callbacks = watchers!.get(this)!;
  for (const callback of callbacks) {
    callbacks.delete(callback);
    callback();
  }
}
