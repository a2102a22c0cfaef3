/**
 * Lists every combination of one item from each list.
 *
 * @module
 */

import { checkLength } from "./_length.ts";
import { type Row, toArrays } from "./_rows.ts";
import type { Collection } from "./types.ts";

const ACTION = "take a Cartesian product";

/**
 * Gives every way to take one item from each list, with the last list changing fastest.
 *
 * @example
 * ```ts
 * import { cartesianProduct } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(cartesianProduct(["S", "L"], [1, 2]), [["S", 1], ["S", 2], ["L", 1], ["L", 2]]);
 * ```
 *
 * @param lists The lists.
 * @returns The rows: none if a list is empty, and one empty row if there are no lists.
 * @throws {LimitError} If the rows would hold more than 100 million items in all.
 */
export function cartesianProduct<Lists extends readonly Collection<unknown>[]>(
  ...lists: Lists
): Row<Lists>[] {
  const arrays = toArrays(ACTION, lists);
  if (arrays.some((array) => array.length === 0)) return [];
  const width = arrays.length;
  if (width === 0) return [[]] as never;
  const count = arrays.reduce((product, array) => product * array.length, 1);
  checkLength(ACTION, count * width);
  const rows = new Array<unknown[]>(count);
  const last = arrays[width - 1]!;
  const positions = arrays.map(() => 0);
  const head = arrays.map((array) => array[0]);
  for (let index = 0; index < count;) {
    for (let at = 0; at < last.length; at++) {
      const row = rows[index++] = new Array<unknown>(width);
      for (let column = 0; column < width - 1; column++) row[column] = head[column];
      row[width - 1] = last[at];
    }
    for (let column = width - 2; column >= 0; column--) {
      const array = arrays[column]!;
      if (++positions[column]! === array.length) positions[column] = 0;
      head[column] = array[positions[column]!];
      if (positions[column] !== 0) break;
    }
  }
  return rows as never;
}
