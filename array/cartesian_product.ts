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
  const count = arrays.reduce((product, array) => product * array.length, 1);
  checkLength(ACTION, count * width);
  const rows = new Array<unknown[]>(count);
  const positions = arrays.map(() => 0);
  for (let index = 0; index < count; index++) {
    const row = new Array<unknown>(width);
    for (let column = 0; column < width; column++) {
      row[column] = arrays[column]![positions[column]!];
    }
    rows[index] = row;
    for (let column = width - 1; column >= 0; column--) {
      if (++positions[column]! < arrays[column]!.length) break;
      positions[column] = 0;
    }
  }
  return rows as never;
}
