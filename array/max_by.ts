/**
 * Finds the first item with the greatest key, in the order of `sortBy`.
 *
 * @module
 */

import { findExtreme } from "./_order.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Finds the first item with the greatest key, in the order of {@linkcode sortBy}. Nullish keys,
 * `NaN` and invalid dates are passed over.
 *
 * @example
 * ```ts
 * import { maxBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(maxBy(["fig", "pear", "date"], "length"), "pear");
 * ```
 *
 * @param items The items.
 * @param by The key of an item.
 * @returns The item, or `undefined` if none has a key.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function maxBy<T>(items: Collection<T>, by: ItemSelector<NoInfer<T>>): T | undefined {
  return findExtreme("find the greatest", items, by, 1);
}
