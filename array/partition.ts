/**
 * Splits items into those that pass a test and the rest.
 *
 * @module
 */

import { toArray, toReader } from "./_arguments.ts";
import type { Collection, ItemSelector } from "./types.ts";

/**
 * Splits items into those that pass a test and the rest. A type guard narrows both halves.
 *
 * @example
 * ```ts
 * import { partition } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const [words, numbers] = partition(["a", 1, "b"], (item) => typeof item === "string");
 * assert.equal(words[0]?.toUpperCase(), "A");
 * assert.equal(numbers[0]?.toFixed(1), "1.0");
 * ```
 *
 * @param items The items.
 * @param by The guard.
 * @returns The items that pass and those that do not, each in their order.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function partition<T, U extends T>(
  items: Collection<T>,
  by: (item: T, index: number) => item is U,
): [passed: U[], failed: Exclude<T, U>[]];
/**
 * Splits items by a test.
 *
 * @example
 * ```ts
 * import { partition } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(partition([1, 2, 3], (n) => n % 2 === 1), [[1, 3], [2]]);
 * ```
 *
 * @param items The items.
 * @param by The test, or the property that must be truthy.
 * @returns The items that pass and those that do not, each in their order.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function partition<T>(
  items: Collection<T>,
  by: ItemSelector<NoInfer<T>>,
): [passed: T[], failed: T[]];
export function partition<T>(items: Collection<T>, by: unknown): [T[], T[]] {
  const list = toArray("partition", "items", items);
  const read = toReader<T>("partition", by);
  const passed: T[] = [];
  const failed: T[] = [];
  for (let index = 0; index < list.length; index++) {
    const item = list[index]!;
    (read(item, index) ? passed : failed).push(item);
  }
  return [passed, failed];
}
