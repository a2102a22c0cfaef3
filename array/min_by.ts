/**
 * Finds the first item with the least key, in the order of `sortBy`.
 *
 * @module
 */

import { findExtreme } from "./_order.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Finds the first item with the least key, in the order of {@linkcode sortBy}. Nullish keys, `NaN`
 * and invalid dates are passed over.
 *
 * @example
 * ```ts
 * import { minBy } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(minBy(["pear", "fig", "yam"], "length"), "fig");
 * ```
 *
 * @param items The items.
 * @param by The key of an item.
 * @returns The item, or `undefined` if none has a key.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function minBy<T>(items: Collection<T>, by: ItemSelector<NoInfer<T>>): T | undefined {
  return findExtreme("find the least", items, by, -1);
}
