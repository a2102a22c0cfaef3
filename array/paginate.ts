/**
 * Gives one page of items.
 *
 * @module
 */

import { checkCount, checkLimit, checkObject } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/** Options of {@linkcode paginate}. */
export interface PaginateOptions {
  /**
   * How many items to skip.
   *
   * @default {0}
   */
  offset?: number | undefined;
  /**
   * The most items to give, or `Infinity` for all that remain.
   *
   * @default {20}
   */
  limit?: number | undefined;
}

/**
 * Gives one page of items.
 *
 * @example
 * ```ts
 * import { paginate } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(paginate(["a", "b", "c", "d"], { offset: 1, limit: 2 }), ["b", "c"]);
 * ```
 *
 * @param items All the items.
 * @param options Where the page starts, and its size.
 * @returns A new array, which is empty past the last item.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `offset` or `limit` is negative or has a fraction.
 */
export function paginate<T>(items: Collection<T>, options: PaginateOptions = {}): T[] {
  const list = toArray("paginate", "items", items);
  checkObject("paginate", "options", options);
  const { offset = 0, limit = 20 } = options;
  checkCount("paginate", "offset", offset, 0);
  checkLimit("paginate", "limit", limit, 0);
  return list.slice(offset, offset + limit);
}
