/**
 * Joins items into text, with separators of their own for the first and the last pair.
 *
 * @module
 */

import { checkObject, checkString } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import type { Collection } from "./types.ts";

/** Options of {@linkcode smartJoin}. */
export interface SmartJoinOptions {
  /**
   * What goes between items.
   *
   * @default {", "}
   */
  separator?: string | undefined;
  /** What goes between the first two items. With only two, it wins over `last`. */
  first?: string | undefined;
  /** What goes between the last two items. */
  last?: string | undefined;
  /** What starts the result, even when there are no items. */
  before?: string | undefined;
  /** What ends the result, even when there are no items. */
  after?: string | undefined;
}

/**
 * Joins items into text, with separators of their own for the first and the last pair. As in
 * `Array.prototype.join`, a nullish item is empty text.
 *
 * @example
 * ```ts
 * import { smartJoin } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.equal(smartJoin(["tea", "jam", "bread"], { last: " and " }), "tea, jam and bread");
 * assert.equal(smartJoin(["n", 1, 2], { first: ": ", before: "[", after: "]" }), "[n: 1, 2]");
 * ```
 *
 * @param items The items.
 * @param options The separators, and what goes around the result.
 * @returns The text.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function smartJoin(items: Collection<unknown>, options: SmartJoinOptions = {}): string {
  const list = toArray("join", "items", items);
  checkObject("join", "options", options);
  for (const name of ["separator", "first", "last", "before", "after"] as const) {
    if (options[name] !== undefined) checkString("join", name, options[name]);
  }
  const { separator = ", ", first, last = separator, before = "", after = "" } = options;
  let text = before;
  for (let index = 0; index < list.length; index++) {
    if (index === 1 && first !== undefined) text += first;
    else if (index > 0) text += index === list.length - 1 ? last : separator;
    text += String(list[index] ?? "");
  }
  return text + after;
}
