/**
 * Makes an object with exactly the named keys.
 *
 * @module
 */

import { checkArray, checkObject } from "../internal/check.ts";
import { readKey } from "../internal/read_path.ts";
import { setOwn } from "../internal/set_own.ts";

/**
 * Makes an object with exactly the named keys. Where a value is missing, `null` or `undefined`,
 * it has the fallback.
 *
 * @example
 * ```ts
 * import { pickWithFallback } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const row = pickWithFallback({ name: "Ada", city: null }, ["name", "city", "phone"], "-");
 * assert.deepEqual(row, { name: "Ada", city: "-", phone: "-" });
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam K The keys of the result.
 * @typeParam F The type of the fallback.
 * @param object Where to copy from.
 * @param keys The keys of the result.
 * @param fallback What stands in for a missing value.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function pickWithFallback<T extends object, K extends PropertyKey, F>(
  object: T,
  keys: readonly K[],
  fallback: F,
): { [P in K]: P extends keyof T ? NonNullable<T[P]> | F : F } {
  checkObject("pick", "object", object);
  checkArray("pick", "keys", keys);
  const picked = {};
  for (const key of keys) setOwn(picked, key, readKey(object, key) ?? fallback);
  return picked as never;
}
