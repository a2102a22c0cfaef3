import { Comparison } from "./_comparison.ts";

/** Options for {@linkcode deepEqual}. */
export interface DeepEqualOptions {
  /**
   * Counts `null`, `undefined` and a missing property as equal.
   *
   * @default {false}
   */
  nullishEqual?: boolean | undefined;
}

/**
 * Compares two values by content, through cycles and at any depth.
 *
 * - Primitives compare as with `Object.is`: `NaN` equals itself, and `0` differs from `-0`.
 * - Objects compare by prototype and own enumerable string keys, in any order. Plain objects are
 *   alike whatever their realm, or with no prototype. Symbol keys and `#private` fields are unseen.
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
 * ```
 *
 * @param a One value.
 * @param b The other.
 * @param options How to treat `null` and `undefined`.
 * @returns Whether they hold the same.
 */
export function deepEqual(a: unknown, b: unknown, options?: DeepEqualOptions): boolean {
  return new Comparison(options?.nullishEqual === true).run(a, b);
}
