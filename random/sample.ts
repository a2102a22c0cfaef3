/**
 * Picks a random item.
 *
 * @module
 */

import { checkArray } from "../internal/check.ts";
import { drawBelow, sourceOf } from "./_source.ts";
import type { RandomOptions } from "./types.ts";

/**
 * Picks one item, each being equally likely: the one at `randomInt(0, items.length - 1)`.
 *
 * @example
 * ```ts
 * import { sample } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * const side: string = sample(["heads", "tails"]);
 * assert.match(side, /^(heads|tails)$/);
 * ```
 *
 * @param items What to pick from.
 * @param options The source of randomness.
 * @returns The item.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function sample<T>(items: readonly [T, ...T[]], options?: RandomOptions): T;
/**
 * Picks one item of an array that may be empty, each being equally likely.
 *
 * @example
 * ```ts
 * import { sample } from "@haversack/util/random";
 * import assert from "node:assert/strict";
 *
 * assert.equal(sample([]), undefined);
 * ```
 *
 * @param items What to pick from.
 * @param options The source of randomness.
 * @returns The item, or `undefined` if there is none.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function sample<T>(items: readonly T[], options?: RandomOptions): T | undefined;
export function sample<T>(items: readonly T[], options?: RandomOptions): T | undefined {
  checkArray("sample", "items", items);
  const source = sourceOf("sample", options);
  return items.length === 0 ? undefined : items[drawBelow(items.length, source)];
}
