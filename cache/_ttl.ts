import { checkDuration, checkObject, refuse } from "../internal/check.ts";
import type { CacheLoadOptions, CacheSetOptions } from "./types.ts";

/** For how long past its `ttl` a value serves. */
export interface StaleWindows {
  readonly whileRevalidate: number;
  readonly ifError: number;
  /** The longer of the two, for which the value is kept. */
  readonly grace: number;
}

/** Checks the options of a call that stores, and returns their `ttl`, or else `fallback`. */
export function ttlOf(action: string, options: CacheSetOptions, fallback: number): number {
  checkObject(action, "options", options);
  const { ttl = fallback } = options;
  checkDuration(action, "ttl", ttl);
  return ttl;
}

/** The same for a load, whose `ttl` may be a function. */
export function loadTtlOf<V>(
  action: string,
  options: CacheLoadOptions<V>,
  fallback: number,
): number | ((value: V) => number) {
  const ttl = options?.ttl;
  return typeof ttl === "function" ? ttl : ttlOf(action, options as CacheSetOptions, fallback);
}

/** The lifetime of a loaded value. */
export function ttlFor<V>(action: string, ttl: number | ((value: V) => number), value: V): number {
  if (typeof ttl === "number") return ttl;
  const result = ttl(value);
  checkDuration(action, "ttl(value)", result);
  return result;
}

/** Checks the `loadTimeout` option, and returns it, or else `fallback`. */
export function loadTimeoutOf(
  action: string,
  { loadTimeout }: { loadTimeout?: number | undefined },
  fallback: number,
): number {
  if (loadTimeout === undefined) return fallback;
  checkPositiveDuration(action, "loadTimeout", loadTimeout);
  return loadTimeout;
}

/** Checks the two options that let an expired value serve. */
export function staleWindowsOf(
  action: string,
  options: { staleWhileRevalidate?: number | undefined; staleIfError?: number | undefined },
): StaleWindows {
  const { staleWhileRevalidate: whileRevalidate = 0, staleIfError: ifError = 0 } = options;
  checkDuration(action, "staleWhileRevalidate", whileRevalidate);
  checkDuration(action, "staleIfError", ifError);
  return { whileRevalidate, ifError, grace: Math.max(whileRevalidate, ifError) };
}

/** Requires milliseconds above 0, up to `Infinity`. */
export function checkPositiveDuration(action: string, name: string, value: number): void {
  if (!(typeof value === "number" && value > 0)) {
    refuse(action, name, "a positive number of milliseconds", value, "number");
  }
}
