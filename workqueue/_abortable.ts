import { onAbort } from "../internal/on_abort.ts";

/** Follows work that is already under way, but rejects as soon as `signal` aborts. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    const unwatch = onAbort(signal.aborted ? undefined : signal, () => reject(signal.reason));
    promise.finally(unwatch).then(resolve, reject);
  });
}
