import process from "node:process";
import { toError } from "../../errors/to_error.ts";
import type { ResultCallback } from "./callback_types.ts";

/** A function of the user's, as it is called from here. */
export type Callable = (...args: unknown[]) => unknown;

/**
 * Takes the callback off the end of a list of arguments. Nullish ones after it, which a wrapper
 * with a fixed number of parameters passes, are dropped.
 */
export function splitCallback(args: readonly unknown[]): [unknown[], Callable | undefined] {
  const index = args.findLastIndex((arg) => arg !== undefined && arg !== null);
  const last = args[index];
  if (typeof last === "function") return [args.slice(0, index), last as Callable];
  return [[...args], undefined];
}

/** The arguments for a method: a list, nothing, or a single value. */
export function toArguments(args: unknown): unknown[] {
  return Array.isArray(args) ? args : args === undefined || args === null ? [] : [args];
}

/**
 * Reports the outcome of `work` to a callback. That runs outside the promise chain, so what it
 * throws is an uncaught exception. So is a failure that has no callback to go to.
 */
export function callBack<T>(
  callback: ResultCallback<T> | null | undefined,
  work: () => T | Promise<T>,
): void {
  new Promise<T>((resolve) => resolve(work())).then(
    (result) => process.nextTick(() => callback?.(null, result)),
    (error) =>
      process.nextTick(() => {
        if (!callback) throw error;
        callback(toError(error), null as T);
      }),
  );
}
