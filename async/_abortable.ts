import { onAbort } from "../internal/on_abort.ts";

/** Settles as `call` does, or rejects as soon as `signal` aborts, whether or not `call` heeds it. */
export function abortable<T>(
  call: () => T | PromiseLike<T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal === undefined) return resolve(call());
    signal.throwIfAborted();
    const unwatch = onAbort(signal, () => reject(signal.reason));
    new Promise<T>((settle) => settle(call())).finally(unwatch).then(resolve, reject);
  });
}
