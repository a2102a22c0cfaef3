/**
 * Copies the named properties into a new object, and leaves out those that are missing.
 *
 * @module
 */

import { checkArray, checkObject } from "../internal/check.ts";
import { readKey } from "../internal/read_path.ts";
import { setOwn } from "../internal/set_own.ts";

/**
 * Copies the named properties into a new object, and leaves out those that are missing. A getter
 * of a class counts; an inherited method does not.
 *
 * @example
 * ```ts
 * import { pick } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(pick({ id: 1, name: "Ada", hash: "x" }, ["id", "name"]), { id: 1, name: "Ada" });
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam K The keys to keep.
 * @param object Where to copy from.
 * @param keys The keys to keep.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function pick<T extends object, K extends keyof T>(
  object: T,
  keys: readonly K[],
): T extends unknown ? Pick<T, K> : never {
  checkObject("pick", "object", object);
  checkArray("pick", "keys", keys);
  const picked = {};
  for (const key of keys) {
    const value = readKey(object, key);
    if (value !== undefined || Object.hasOwn(object, key)) setOwn(picked, key, value);
  }
  return picked as never;
}
