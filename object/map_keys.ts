/**
 * Makes an object with the values of the own enumerable string keys, under new keys.
 *
 * @module
 */

import { checkFunction, refuse } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { show } from "../internal/show.ts";
import { checkKeyed } from "./_check_keyed.ts";
import { A_KEY, isKey } from "./_is_key.ts";
import type { Fields } from "./_kind.ts";
import type { StringKey } from "./types.ts";

/**
 * What `T` holds under its string keys, where they are present.
 *
 * @internal
 */
type Value<T> = Required<T>[Exclude<keyof T, symbol>];

/**
 * Makes an object with the values of the own enumerable string keys, under new keys. Where two get
 * the same key, the later wins. Unlike in es-toolkit's, `__proto__` is a key like any other, a
 * result that is no key is an error, and `fn` is not given the object.
 *
 * @example
 * ```ts
 * import { mapKeys } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(mapKeys({ ETag: "x" }, (_, key) => key.toLowerCase()), { etag: "x" });
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam K The type of the new keys. Each is optional in the result, since `fn` may never give it.
 * @param object The object to read.
 * @param fn Gives the new key for each value and its old key.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type, or `fn` gives something that cannot be a
 * key.
 */
export function mapKeys<T extends object, K extends PropertyKey>(
  object: T,
  fn: (value: Value<T>, key: StringKey<T>) => K,
): Record<never, never> extends Record<K, unknown> ? Record<K, Value<T>>
  : Partial<Record<K, Value<T>>> {
  checkKeyed("map keys", "object", object);
  checkFunction("map keys", "fn", fn);
  const mapped = {};
  const keys = Object.keys(object);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    const value = (object as Fields)[key];
    const newKey = fn(value as never, key as never);
    if (!isKey(newKey)) refuse("map keys", "fn", `${A_KEY} for the key ${show(key)}`, newKey);
    setOwn(mapped, newKey, value);
  }
  return mapped as never;
}
