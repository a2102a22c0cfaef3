/**
 * Compares two values by content.
 *
 * @module
 */

import { checkFunction } from "../internal/check.ts";
import { Comparison } from "./_comparison.ts";

/** Options for {@linkcode deepEqual}. */
export interface DeepEqualOptions {
  /**
   * Counts `null`, `undefined` and a missing property as equal.
   *
   * @default {false}
   */
  nullishEqual?: boolean | undefined;
  /**
   * Is asked first about the two values, and about each pair inside them that is compared. `true`
   * or `false` decides for that pair, and `undefined` declines. Map keys and set members that are
   * primitives are matched without it, and an entry whose key is an object comes as `[key, value]`.
   * Unlike the callback of es-toolkit's `isEqualWith`, it is given the two values alone.
   */
  equal?: ((a: unknown, b: unknown) => boolean | undefined) | undefined;
}

/**
 * Compares two values by content, through cycles and at any depth.
 *
 * - Primitives compare as with `Object.is`: `NaN` equals itself, and `0` differs from `-0`.
 * - Objects compare by prototype and own enumerable string keys, in any order. Plain objects are
 *   alike whatever their realm, or with no prototype. Symbol keys are unseen.
 * - Instances without such keys compare by what their `toJSON` gives, or else a `valueOf` or
 *   `toString` of their class. Any other `#private` state is unseen, unless `equal` looks at it.
 * - Arrays compare by their items, a hole being `undefined`.
 * - Dates, regular expressions, errors, URLs, maps, sets and binary data compare by what they hold.
 *   Two sets of objects in different orders take quadratic time.
 * - Functions, promises and other objects whose content is out of reach equal only themselves.
 *
 * @example
 * ```ts
 * import { deepEqual } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * assert.ok(deepEqual({ tags: new Set(["a", "b"]) }, { tags: new Set(["b", "a"]) }));
 * assert.ok(!deepEqual({ note: null }, {}));
 * assert.ok(deepEqual({ note: null }, {}, { nullishEqual: true }));
 *
 * const close = (a: unknown, b: unknown) =>
 *   typeof a === "number" && typeof b === "number" ? Math.abs(a - b) < 1e-9 : undefined;
 * assert.ok(deepEqual({ total: 0.1 + 0.2 }, { total: 0.3 }, { equal: close }));
 * ```
 *
 * @param a One value.
 * @param b The other.
 * @param options How to treat `null` and `undefined`, and values of your own.
 * @returns Whether they hold the same.
 * @throws {TypeError} If `equal` is not a function.
 */
export function deepEqual(a: unknown, b: unknown, options?: DeepEqualOptions): boolean {
  const equal = options?.equal;
  if (equal !== undefined) checkFunction("compare", "equal", equal);
  return new Comparison(options?.nullishEqual === true, equal).run(a, b);
}
