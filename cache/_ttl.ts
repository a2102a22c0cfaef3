import { checkDuration, checkObject } from "../internal/check.ts";
import type { CacheSetOptions } from "./types.ts";

/** Checks the options of a call that stores, and returns their `ttl`, or else `fallback`. */
export function ttlOf(action: string, options: CacheSetOptions, fallback: number): number {
  checkObject(action, "options", options);
  const { ttl = fallback } = options;
  checkDuration(action, "ttl", ttl);
  return ttl;
}
