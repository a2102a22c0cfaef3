/**
 * Replaces `undefined` with `null`.
 *
 * @module
 */

import { checkKeyed } from "./_check_keyed.ts";
import { mapValues } from "./map_values.ts";

/**
 * Copies an object or array with `null` in place of each `undefined`, so that JSON and database
 * drivers keep those keys.
 *
 * @example
 * ```ts
 * import { nullifyUndefined } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(nullifyUndefined({ id: 1, note: undefined }), { id: 1, note: null });
 * ```
 *
 * @typeParam T The type of the object.
 * @param object The object to copy. Nested objects are left as they are.
 * @returns A new plain object or array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function nullifyUndefined<T extends object>(
  object: T,
): {
  -readonly [K in keyof T]: undefined extends Required<T>[K] ? Exclude<T[K], undefined> | null
    : T[K];
} {
  checkKeyed("nullify undefined", "object", object);
  const nullify = (value: unknown): unknown => value ?? null;
  return (Array.isArray(object)
    ? Array.from(object, nullify)
    : mapValues(object, nullify)) as never;
}
