import { checkFunction } from "../internal/check.ts";

/** Tells `onError` of a failure that no caller sees. It never throws. */
export type Report<K> = (error: unknown, key: K) => void;

/**
 * Checks the `onError` option, and makes the function that calls it. It is called from a promise
 * continuation that descends from this call, so it runs in the async context of whoever gave it,
 * and never in that of the request that happened to fail.
 */
export function reporterOf<K>(action: string, onError: Report<K> | undefined): Report<K> {
  if (onError === undefined) return () => {};
  checkFunction(action, "onError", onError);
  const failures: Parameters<Report<K>>[] = [];
  let wake: () => void;
  const listen = (): void => void new Promise<void>((resolve) => wake = resolve).then(deliver);
  const deliver = (): void => {
    listen();
    for (const failure of failures.splice(0)) {
      try {
        onError(...failure);
      } catch (error) {
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  };
  listen();
  return (...failure) => {
    failures.push(failure);
    wake();
  };
}
