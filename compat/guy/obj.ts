import { nullifyUndefined } from "../../object/nullify_undefined.ts";
import { omitNullish, type WithoutNullish } from "../../object/omit_nullish.ts";
import { pickWithFallback } from "../../object/pick_with_fallback.ts";

/** The type of {@linkcode obj}. Each function takes `null` and `undefined` as an empty object. */
export interface GuyObj {
  /**
   * Makes an object with exactly `keys`, and `fallback` for each value that is missing, `null` or
   * `undefined`. Modern counterpart: `pickWithFallback` in `object`.
   */
  pick_with_fallback<T extends object, F, K extends PropertyKey = never>(
    object: T | null | undefined,
    fallback: F,
    ...keys: K[]
  ): { [P in K]: P extends keyof T ? NonNullable<T[P]> | F : F };
  /**
   * Copies an object with `null` for each `undefined`. Modern counterpart: `nullifyUndefined` in
   * `object`.
   */
  nullify_undefined<T extends object>(
    object: T | null | undefined,
  ): {
    -readonly [K in keyof T]: undefined extends Required<T>[K] ? Exclude<T[K], undefined> | null
      : T[K];
  };
  /**
   * Copies an object without its `null` and `undefined` values. Modern counterpart: `omitNullish`
   * in `object`.
   */
  omit_nullish<T extends object>(object: T | null | undefined): WithoutNullish<T>;
}

/**
 * Copies objects, dealing with their missing values. Modern counterpart: the `object` topic.
 *
 * @example
 * ```ts
 * import { obj } from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * const user = { name: "Ada", city: undefined };
 * assert.deepEqual(obj.pick_with_fallback(user, "?", "city"), { city: "?" });
 * assert.deepEqual(obj.omit_nullish(user), { name: "Ada" });
 * ```
 */
export const obj: GuyObj = {
  pick_with_fallback: (object, fallback, ...keys) =>
    pickWithFallback(object ?? {}, keys, fallback) as never,
  nullify_undefined: (object) => nullifyUndefined(object ?? {}) as never,
  omit_nullish: (object) => omitNullish(object ?? {}) as never,
};
