/**
 * Copies plain objects and arrays with every key in `snake_case`.
 *
 * @module
 */

import { snakeCase } from "../string/snake_case.ts";
import type { KeyInCase } from "./_key_case.ts";
import { renameKeys } from "./_rename_keys.ts";
import type { Unmergeable } from "./deep_merge.ts";
import type { KeyCaseOptions } from "./types.ts";

/** `T` with its keys in `snake_case`, at every depth. */
export type SnakeCaseKeys<T> = T extends readonly unknown[]
  ? { -readonly [K in keyof T]: SnakeCaseKeys<T[K]> }
  : T extends Unmergeable | Error | string | number ? T
  : T extends object ? { -readonly [K in keyof T as KeyInCase<K, "snake">]: SnakeCaseKeys<T[K]> }
  : T;

/**
 * Copies plain objects and arrays with every key in `snake_case`, through cycles and at any depth.
 * Other values are carried over as they are. That includes class instances, which the result's type
 * cannot tell from plain objects.
 *
 * Unlike in es-toolkit's `toSnakeCaseKeys`, a leading `_`, `$` or `@` stays (`_id`, `$ref`), as does
 * a key that is a number or has no word, and no value is lost to another. Keys split as in `words`,
 * so `line1` stays whole.
 *
 * @example
 * ```ts
 * import { snakeCaseKeys } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const row = snakeCaseKeys({ userID: 1, homeTowns: [{ zipCode: "N1" }] });
 * assert.deepEqual(row, { user_id: 1, home_towns: [{ zip_code: "N1" }] });
 * assert.equal(row.user_id, 1);
 *
 * const days = { "2025-01-31": { pageViews: 7 } };
 * const keep = (key: string) => /^\d{4}-/.test(key);
 * assert.deepEqual(snakeCaseKeys(days, { keep }), { "2025-01-31": { page_views: 7 } });
 * ```
 *
 * @typeParam T The type of the value.
 * @param value What to copy. Symbol keys are left out.
 * @param options Which keys stay as they are. An index in its place is ignored, so that
 * `rows.map(snakeCaseKeys)` works.
 * @returns The copy.
 * @throws {TypeError} If two keys of one object would become the same.
 */
export function snakeCaseKeys<T>(
  value: T,
  options?: KeyCaseOptions | PropertyKey,
): SnakeCaseKeys<T> {
  return renameKeys("convert keys to snake case", value, snakeCase, options) as never;
}
