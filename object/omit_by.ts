/**
 * Copies an object without the properties, or an array without the items, that a predicate names.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { setOwn } from "../internal/set_own.ts";
import { checkKeyed } from "./_check_keyed.ts";
import { isPlainObject } from "./is_plain_object.ts";
import type { DeepPartial } from "./types.ts";

/** Options for {@linkcode omitBy} and {@linkcode omitNullish}. */
export interface OmitOptions<Deep extends boolean = boolean> {
  /**
   * Also filters the plain objects and arrays inside, through cycles and at any depth.
   *
   * @default {false}
   */
  deep?: Deep | undefined;
}

/**
 * Copies an object without the properties, or an array without the items, that a predicate names.
 * The predicate sees each value as it was, before anything inside it is left out.
 *
 * @example
 * ```ts
 * import { omitBy } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const form = { name: "Ada", note: "", address: { city: "", zip: "N1" } };
 * assert.deepEqual(omitBy(form, (value) => value === "", { deep: true }), {
 *   name: "Ada",
 *   address: { zip: "N1" },
 * });
 * ```
 *
 * @typeParam T The type of the value.
 * @typeParam Deep Whether nested values are filtered.
 * @param value An object or array.
 * @param predicate Returns true for what is to be left out. An array's keys are numbers.
 * @param options How deep to go.
 * @returns A new plain object or array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function omitBy<T extends object, Deep extends boolean = false>(
  value: T,
  predicate: (
    value: true extends Deep ? unknown : T extends readonly (infer Item)[] ? Item : T[keyof T],
    key: string | number,
  ) => boolean,
  options?: OmitOptions<Deep>,
): true extends Deep ? DeepPartial<T> : T extends readonly (infer Item)[] ? Item[] : Partial<T> {
  checkKeyed("omit", "value", value);
  checkFunction("omit", "predicate", predicate);
  // A Map's iterator reaches what is added meanwhile, so it serves as the work list too.
  const copies = new Map<object, object>();
  const copyOf = (source: object): object => {
    if (!copies.has(source)) copies.set(source, Array.isArray(source) ? [] : {});
    return copies.get(source)!;
  };
  const result = copyOf(value);
  for (const [source, copy] of copies) {
    for (const [key, item] of Array.isArray(source) ? source.entries() : Object.entries(source)) {
      if (predicate(item, key)) continue;
      const isEntered = options?.deep && (Array.isArray(item) || isPlainObject(item));
      setOwn(copy, Array.isArray(copy) ? copy.length : key, isEntered ? copyOf(item) : item);
    }
  }
  return result as never;
}
