/**
 * Splits items into runs of neighbours with the same key.
 *
 * @module
 */

import { toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Splits items into runs of neighbours with the same key. `NaN` is the same as itself, where
 * es-toolkit's starts a new run at each.
 *
 * @example
 * ```ts
 * import { chunkBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(chunkBy(["a", "b", "cc", "d"], "length"), [["a", "b"], ["cc"], ["d"]]);
 * ```
 *
 * @param items The items.
 * @param by The key of an item.
 * @returns The runs; none if there are no items.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function chunkBy<T>(items: Collection<T>, by: ItemSelector<NoInfer<T>>): T[][] {
  const list = toArray("chunk", "items", items);
  const read = toReader<T>("chunk", by);
  const runs: T[][] = [];
  let run: T[] | undefined;
  let runKey: unknown;
  for (let index = 0; index < list.length; index++) {
    const item = list[index]!;
    const key = read(item, index);
    if (run && (key === runKey || (Number.isNaN(key) && Number.isNaN(runKey)))) run.push(item);
    else runs.push(run = [item]);
    runKey = key;
  }
  return runs;
}
