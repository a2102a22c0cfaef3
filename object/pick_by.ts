/**
 * Copies the properties whose values pass a test.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { checkKeyed } from "./_check_keyed.ts";
import type { Fields } from "./_kind.ts";
import type { StringKey } from "./types.ts";

/**
 * What `T` holds under its string keys.
 *
 * @internal
 */
type Value<T> = T[Exclude<keyof T, symbol>];

/**
 * Any of the string keys of `T`, with what of their values is a `V`.
 *
 * @internal
 */
type Picked<T, V> = string extends keyof T ? Record<string, Narrowed<Value<T>, V>>
  : {
    -readonly [K in keyof T as [Narrowed<T[K], V>] extends [never] ? never : Exclude<K, symbol>]?:
      Narrowed<T[K], V>;
  };

type Narrowed<T, V> = T extends V ? T : V extends T ? V : never;

/**
 * Copies the properties whose values pass a test. A type guard narrows them.
 *
 * @example
 * ```ts
 * import { isNonNullish, pickBy } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const query = pickBy({ page: 2, search: null as string | null }, isNonNullish);
 * assert.deepEqual(query, { page: 2 });
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam V What the guard lets through.
 * @param object Where to copy from.
 * @param predicate The guard.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function pickBy<T extends object, V extends Value<T>>(
  object: T,
  predicate: (value: Value<T>, key: StringKey<T>) => value is V,
): Picked<T, V>;
/**
 * Copies the own enumerable string-keyed properties that pass a test. Unlike in es-toolkit's,
 * `__proto__` is a key like any other.
 *
 * @example
 * ```ts
 * import { pickBy } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(pickBy({ tea: 2, cake: 5 }, (price) => price < 3), { tea: 2 });
 * ```
 *
 * @typeParam T The type of the object.
 * @param object Where to copy from.
 * @param predicate Returns a truthy value for what is to be kept.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function pickBy<T extends object>(
  object: T,
  predicate: (value: Value<T>, key: StringKey<T>) => unknown,
): Picked<T, unknown>;
export function pickBy(object: object, predicate: (value: never, key: never) => unknown): object {
  checkKeyed("pick", "object", object);
  checkFunction("pick", "predicate", predicate);
  const picked = {};
  const keys = Object.keys(object);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index]!;
    const value = (object as Fields)[key];
    if (predicate(value as never, key as never)) setOwn(picked, key, value);
  }
  return picked;
}
