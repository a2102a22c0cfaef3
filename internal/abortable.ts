import { onAbort } from "./on_abort.ts";

/** Follows work that is under way, but rejects as soon as `signal` aborts. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    const unwatch = onAbort(signal.aborted ? undefined : signal, () => reject(signal.reason));
    promise.finally(unwatch).then(resolve, reject);
  });
}

/** The same for a call, which is not made if `signal` has aborted already. */
export function callAbortably<T>(
  call: () => T | PromiseLike<T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  if (signal?.aborted) return Promise.reject(signal.reason);
  return abortable(new Promise((resolve) => resolve(call())), signal);
}
