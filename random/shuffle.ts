/**
 * Copies an array into a random order.
 *
 * @module
 */

import { checkArray } from "../internal/check.ts";
import { drawBelow, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

/**
 * Copies an array into a random order. This is the Fisher–Yates shuffle: from the last index down
 * to 1, the item at `index` changes places with the one at `randomInt(0, index)`.
 *
 * @example
 * ```ts
 * import { shuffle } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(shuffle([1, 2, 3]).sort(), [1, 2, 3]);
 * ```
 *
 * @param items What to shuffle. It is not changed.
 * @param options The source of randomness.
 * @returns A new array.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function shuffle<T>(items: readonly T[], options?: RandomOptions): T[] {
  checkArray("shuffle", "items", items);
  const source = sourceOf("shuffle", options);
  const result = [...items];
  for (let index = result.length - 1; index > 0; index--) {
    const other = drawBelow(index + 1, source);
    const item = result[index]!;
    result[index] = result[other]!;
    result[other] = item;
  }
  return result;
}
