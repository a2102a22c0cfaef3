/**
 * Picks several items, none twice, with every choice and every order equally likely.
 *
 * @module
 */

import { checkArray, checkLimit } from "../internal/check.ts";
import { drawBelow, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

/** With more items than this for each pick, noting the moves costs less than a copy of them all. */
const MOST_COPIED = 32;

/**
 * Picks several items, none twice, with every choice and every order equally likely. From index 0
 * on, the item at `index` changes places with the one at `randomInt(index, items.length - 1)`.
 *
 * If there are fewer than `count` items it gives them all, where es-toolkit's throws.
 *
 * @example
 * ```ts
 * import { sampleSize } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * const winners = sampleSize(["Ada", "Bo", "Cy", "Di"], 2);
 * assert.equal(new Set(winners).size, 2);
 * ```
 *
 * @param items What to pick from. It is not changed.
 * @param count How many to pick.
 * @param options The source of randomness.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `count` is negative or has a fraction.
 */
export function sampleSize<T>(items: readonly T[], count: number, options?: RandomOptions): T[] {
  checkArray("sample", "items", items);
  checkLimit("sample", "count", count, 0);
  const source = sourceOf("sample", options);
  const { length } = items;
  const picked = new Array<T>(Math.min(count, length));
  if (length <= count * MOST_COPIED) {
    const pool = items.slice();
    for (let index = 0; index < picked.length; index++) {
      const other = index + drawBelow(length - index, source);
      picked[index] = pool[other]!;
      pool[other] = pool[index]!;
    }
  } else {
    const moved = new Map<number, number>();
    for (let index = 0; index < picked.length; index++) {
      const other = index + drawBelow(length - index, source);
      picked[index] = items[moved.get(other) ?? other]!;
      moved.set(other, moved.get(index) ?? index);
    }
  }
  return picked;
}
