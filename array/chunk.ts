import type { Collection } from "./types.ts";

/**
 * Splits items into arrays of one size, of which the last may be shorter.
 *
 * @example
 * ```ts
 * import { chunk } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(chunk([1, 2, 3, 4, 5], 2), [[1, 2], [3, 4], [5]]);
 * ```
 *
 * @param items The items.
 * @param size How many go in each array.
 * @returns The arrays; none if there are no items.
 */
export function chunk<T>(items: Collection<T>, size: number): T[][] {
  // The shared checks and `show` would take a bundle of this function alone past 600 bytes.
  if (typeof items !== "object" || !items?.[Symbol.iterator]) {
    throw new TypeError(`Cannot chunk: "items" must be an iterable object, got ${describe(items)}`);
  }
  if (!Number.isInteger(size) || size < 1) {
    throw new (typeof size === "number" ? RangeError : TypeError)(
      `Cannot chunk: "size" must be a positive integer, got ${describe(size)}`,
    );
  }
  const list: T[] = Array.isArray(items) ? items : [...items];
  const chunks: T[][] = [];
  for (let start = 0; start < list.length; start += size) {
    chunks.push(list.slice(start, start + size));
  }
  return chunks;
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  return Object(value) === value ? "an object" : String(value);
}
