/**
 * Swaps the own enumerable string keys with their values.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { checkKeyed } from "./_check_keyed.ts";
import { A_KEY, isKey } from "./_is_key.ts";
import type { Fields } from "./_kind.ts";

/**
 * Swaps the own enumerable string keys with their values. Of keys with the same value, the last
 * wins. Unlike in es-toolkit's, `__proto__` is a key like any other, and a value that cannot be a
 * key, such as `null`, is an error.
 *
 * @example
 * ```ts
 * import { invert } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(invert({ ok: 200, missing: 404 }), { 200: "ok", 404: "missing" });
 * ```
 *
 * @typeParam T The type of the object.
 * @param object The object to read.
 * @returns A new plain object, whose values are strings even where the keys looked like numbers.
 * @throws {TypeError} If `object` has no keys to read, or one of its values cannot be a key.
 */
export function invert<const T extends object & { [K in keyof T]: PropertyKey }>(
  object: T,
): {
  -readonly [K in keyof T as K extends symbol ? never : T[K] & PropertyKey]: `${Exclude<
    K,
    symbol
  >}`;
} {
  checkKeyed("invert", "object", object);
  const inverted = {};
  const keys = Object.keys(object);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    const value = (object as Fields)[key];
    if (!isKey(value)) refuse("invert", "object", `${A_KEY} at ${show(key)}`, value);
    setOwn(inverted, value, key);
  }
  return inverted as never;
}
