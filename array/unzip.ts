/**
 * Splits rows into their columns, which undoes `zip`.
 *
 * @module
 */

import { refuse } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import { checkLength } from "./_length.ts";
import { transpose } from "./_rows.ts";
import type { Collection } from "./types.ts";

/**
 * One array for each place in `Row`.
 *
 * @internal
 */
type Columns<Row> = { -readonly [K in keyof Row]: Row[K][] };

/**
 * Splits rows into their columns, which undoes `zip`. A row that is shorter than the longest gives
 * `undefined` for what it lacks.
 *
 * @example
 * ```ts
 * import { unzip } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(unzip([["a", 1], ["b", 2]]), [["a", "b"], [1, 2]]);
 * ```
 *
 * @param rows The rows.
 * @returns An array for each column.
 * @throws {LimitError} If the columns would hold more than 100 million items in all.
 */
export function unzip<Row extends readonly unknown[] | []>(
  rows: readonly [Row, ...Row[]],
): Columns<Row>;
/**
 * Splits rows, of which there may be none, into their columns. No rows give no columns, so give
 * each a default when you take the result apart.
 *
 * @example
 * ```ts
 * import { unzip } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const [names = [], scores = []] = unzip(new Map<string, number>());
 * assert.deepEqual([names, scores], [[], []]);
 * ```
 *
 * @param rows The rows.
 * @returns An array for each column.
 * @throws {LimitError} If the columns would hold more than 100 million items in all.
 */
export function unzip<Row extends readonly unknown[] | []>(
  rows: Collection<Row>,
): Columns<Row> | [];
export function unzip(rows: Collection<readonly unknown[]>): unknown {
  const list = toArray("unzip", "rows", rows);
  let width = 0;
  for (let index = 0; index < list.length; index++) {
    const row = list[index];
    if (!Array.isArray(row)) refuse("unzip", `rows[${index}]`, "an array", row);
    if (row.length > width) width = row.length;
  }
  checkLength("unzip", width * list.length);
  return transpose(list, width);
}
