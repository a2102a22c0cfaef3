/**
 * Copies plain objects and arrays with every key in `camelCase`.
 *
 * @module
 */

import { camelCase } from "../string/camel_case.ts";
import type { KeyInCase } from "./_key_case.ts";
import { renameKeys } from "./_rename_keys.ts";
import type { Unmergeable } from "./deep_merge.ts";
import type { KeyCaseOptions } from "./types.ts";

/** `T` with its keys in `camelCase`, at every depth. */
export type CamelCaseKeys<T> = T extends readonly unknown[]
  ? { -readonly [K in keyof T]: CamelCaseKeys<T[K]> }
  : T extends Unmergeable | Error | string | number ? T
  : T extends object ? { -readonly [K in keyof T as KeyInCase<K, "camel">]: CamelCaseKeys<T[K]> }
  : T;

/**
 * Copies plain objects and arrays with every key in `camelCase`, through cycles and at any depth.
 * Other values are carried over as they are. That includes class instances, which the result's type
 * cannot tell from plain objects.
 *
 * Unlike in es-toolkit's `toCamelCaseKeys`, a leading `_`, `$` or `@` stays (`_id`, `$ref`), as does
 * a key that is a number or has no word, and no value is lost to another. Keys split as in `words`.
 *
 * @example
 * ```ts
 * import { camelCaseKeys } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const user = camelCaseKeys({ user_id: 1, home_towns: [{ zip_code: "N1" }] });
 * assert.deepEqual(user, { userId: 1, homeTowns: [{ zipCode: "N1" }] });
 * assert.equal(user.homeTowns[0]?.zipCode, "N1");
 *
 * const days = { "2025-01-31": { page_views: 7 } };
 * const keep = (key: string) => /^\d{4}-/.test(key);
 * assert.deepEqual(camelCaseKeys(days, { keep }), { "2025-01-31": { pageViews: 7 } });
 * ```
 *
 * @typeParam T The type of the value.
 * @param value What to copy. Symbol keys are left out.
 * @param options Which keys stay as they are. An index in its place is ignored, so that
 * `rows.map(camelCaseKeys)` works.
 * @returns The copy.
 * @throws {TypeError} If two keys of one object would become the same.
 */
export function camelCaseKeys<T>(
  value: T,
  options?: KeyCaseOptions | PropertyKey,
): CamelCaseKeys<T> {
  return renameKeys("convert keys to camel case", value, camelCase, options) as never;
}
