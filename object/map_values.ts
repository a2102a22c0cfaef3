/**
 * Makes an object with the same own enumerable string keys, and new values.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { checkKeyed } from "./_check_keyed.ts";
import type { Fields } from "./_kind.ts";
import type { StringKey } from "./types.ts";

/**
 * Makes an object with the same own enumerable string keys, and new values.
 *
 * @example
 * ```ts
 * import { mapValues } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(mapValues({ tea: 2, cake: 5 }, (price) => price * 2), { tea: 4, cake: 10 });
 * ```
 *
 * @typeParam T The type of the object.
 * @typeParam R The type of the new values.
 * @param object The object to read.
 * @param fn Gives the new value for each old one.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function mapValues<T extends object, R>(
  object: T,
  fn: (value: Required<T>[Exclude<keyof T, symbol>], key: StringKey<T>) => R,
): { -readonly [K in keyof T as Exclude<K, symbol>]: R } {
  checkKeyed("map values", "object", object);
  checkFunction("map values", "fn", fn);
  const mapped = {};
  for (const key of Object.keys(object)) {
    setOwn(mapped, key, fn((object as Fields)[key] as never, key as never));
  }
  return mapped as never;
}
