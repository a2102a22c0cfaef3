/**
 * Picks a random item by weight.
 *
 * @module
 */

import { checkArray, checkFunction, refuse } from "../internal/check.ts";
import { drawFraction, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

/**
 * Picks one item, with a chance in proportion to its weight: the first at which the running total
 * passes `random()` times the whole. An item of weight 0 is never picked.
 *
 * @example
 * ```ts
 * import { weightedSample } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * const server = weightedSample([{ name: "a", load: 3 }, { name: "b", load: 0 }], (s) => s.load);
 * assert.equal(server.name, "a");
 * ```
 *
 * @param items What to pick from.
 * @param weightOf Gives an item's weight, a finite number of at least 0. It is called once for each.
 * @param options The source of randomness.
 * @returns The item.
 * @throws {RangeError} If every weight is 0.
 */
export function weightedSample<T>(
  items: readonly [T, ...T[]],
  weightOf: (item: T, index: number) => number,
  options?: RandomOptions,
): T;
/**
 * Picks one item of an array that may be empty, with a chance in proportion to its weight.
 *
 * @example
 * ```ts
 * import { weightedSample } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.equal(weightedSample([], () => 1), undefined);
 * ```
 *
 * @param items What to pick from.
 * @param weightOf Gives an item's weight, a finite number of at least 0. It is called once for each.
 * @param options The source of randomness.
 * @returns The item, or `undefined` if there is none.
 * @throws {RangeError} If there are items, and every weight is 0.
 */
export function weightedSample<T>(
  items: readonly T[],
  weightOf: (item: T, index: number) => number,
  options?: RandomOptions,
): T | undefined;
export function weightedSample<T>(
  items: readonly T[],
  weightOf: (item: T, index: number) => number,
  options?: RandomOptions,
): T | undefined {
  checkArray("sample", "items", items);
  checkFunction("sample", "weightOf", weightOf);
  const source = sourceOf("sample", options);
  if (items.length === 0) return undefined;
  const totals = new Float64Array(items.length);
  let greatest = 0;
  for (let index = 0; index < totals.length; index++) {
    const weight = weightOf(items[index]!, index);
    if (!Number.isFinite(weight) || weight < 0) {
      const expected = `a finite number of at least 0 for items[${index}]`;
      refuse("sample", "weightOf", expected, weight, "number");
    }
    totals[index] = weight;
    greatest = Math.max(greatest, weight);
  }
  if (greatest === 0) refuse("sample", "weightOf", "above 0 for some item", 0, "number");
  // As shares of the greatest, huge weights cannot overflow, nor tiny ones lose their precision.
  let whole = 0;
  for (let index = 0; index < totals.length; index++) {
    totals[index] = whole += totals[index]! / greatest;
  }
  const target = drawFraction(source) * whole;
  return items[totals.findIndex((total) => total > target)];
}
