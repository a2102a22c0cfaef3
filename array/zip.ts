/**
 * Pairs up the items of several lists by position.
 *
 * @module
 */

import { type Row, toArrays, transpose } from "./_rows.ts";
import type { Collection } from "./types.ts";

/**
 * Pairs up the items of several lists by position. It stops at the end of the shortest list, so
 * every row is whole, where es-toolkit's goes on to the longest and fills in `undefined`. To do
 * that, use `padArrayEnd` first.
 *
 * @example
 * ```ts
 * import { zip } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(zip(["a", "b", "c"], [1, 2]), [["a", 1], ["b", 2]]);
 * ```
 *
 * @param lists The lists.
 * @returns A row for each position; none if there are no lists.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function zip<Lists extends readonly Collection<unknown>[]>(...lists: Lists): Row<Lists>[] {
  const arrays = toArrays("zip", lists);
  let count = arrays[0]?.length ?? 0;
  for (const array of arrays) count = Math.min(count, array.length);
  return transpose(arrays, count) as never;
}
