/**
 * Copies an object or array without its `null` and `undefined` values.
 *
 * @module
 */

import type { Unmergeable } from "./deep_merge.ts";
import { omitBy, type OmitOptions } from "./omit_by.ts";

/** `T` without `null` and `undefined`: the properties that could hold them become optional. */
export type WithoutNullish<T, Deep extends boolean = false> = T extends readonly (infer Item)[]
  ? (Deep extends true ? WithoutNullish<NonNullable<Item>, true> : NonNullable<Item>)[]
  : T extends Unmergeable ? T
  : T extends object ? {
      [
        K in keyof (
          & Partial<T>
          & { [P in keyof T as T[P] extends NonNullable<unknown> ? P : never]: unknown }
        )
      ]: Deep extends true ? WithoutNullish<NonNullable<T[K & keyof T]>, true>
        : NonNullable<T[K & keyof T]>;
    }
  : T;

/**
 * Copies an object or array without its `null` and `undefined` values.
 *
 * @example
 * ```ts
 * import { omitNullish } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(omitNullish({ page: 0, query: null }), { page: 0 });
 * assert.deepEqual(omitNullish({ ids: [1, null] }, { deep: true }), { ids: [1] });
 * ```
 *
 * @typeParam T The type of the value.
 * @typeParam Deep Whether nested values are filtered.
 * @param value An object or array.
 * @param options How deep to go.
 * @returns A new plain object or array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function omitNullish<T extends object, Deep extends boolean = false>(
  value: T,
  options?: OmitOptions<Deep>,
): WithoutNullish<T, Deep> {
  return omitBy(value, (item) => item === null || item === undefined, options) as never;
}
