/**
 * Copies an object's own enumerable properties, except the named ones.
 *
 * @module
 */

import { checkArray } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { checkKeyed } from "./_check_keyed.ts";
import type { Fields } from "./_kind.ts";

/**
 * Copies an object's own enumerable properties, except the named ones.
 *
 * @example
 * ```ts
 * import { omit } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(omit({ id: 1, hash: "x" }, ["hash"]), { id: 1 });
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam K The keys to leave out.
 * @param object Where to copy from.
 * @param keys The keys to leave out.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function omit<T extends object, K extends keyof T>(
  object: T,
  keys: readonly K[],
): T extends unknown ? Omit<T, K> : never {
  checkKeyed("omit", "object", object);
  checkArray("omit", "keys", keys);
  const omitted = new Set<PropertyKey>(keys.map((key) => typeof key === "number" ? `${key}` : key));
  const rest = {};
  for (const key of Reflect.ownKeys(object)) {
    if (omitted.has(key) || !Object.prototype.propertyIsEnumerable.call(object, key)) continue;
    setOwn(rest, key, (object as Fields)[key]);
  }
  return rest as never;
}
