/**
 * Slides a window over the items, and gives what it shows at each step.
 *
 * @module
 */

import { checkBoolean, checkCount, checkObject } from "../internal/check.ts";
import { toArray } from "./_arguments.ts";
import { checkLength } from "./_length.ts";
import type { Collection } from "./types.ts";

/** Options of {@linkcode windowed}. */
export interface WindowedOptions {
  /**
   * How far each window starts after the one before.
   *
   * @default {1}
   */
  step?: number | undefined;
  /**
   * Also gives the windows at the end that are shorter than `size`.
   *
   * @default {false}
   */
  partial?: boolean | undefined;
}

const ACTION = "make windows";

/**
 * Slides a window over the items, and gives what it shows at each step. es-toolkit's takes `step`
 * as an argument, and calls `partial` `partialWindows`.
 *
 * @example
 * ```ts
 * import { windowed } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(windowed([1, 2, 3, 4], 3), [[1, 2, 3], [2, 3, 4]]);
 * assert.deepEqual(windowed([1, 2, 3, 4], 3, { step: 2, partial: true }), [[1, 2, 3], [3, 4]]);
 * ```
 *
 * @param items The items.
 * @param size How many a window holds.
 * @param options The step, and whether short windows count.
 * @returns The windows.
 * @throws {LimitError} If the windows would hold more than 100 million items in all.
 */
export function windowed<T>(
  items: Collection<T>,
  size: number,
  options: WindowedOptions = {},
): T[][] {
  const list = toArray(ACTION, "items", items);
  checkCount(ACTION, "size", size, 1);
  checkObject(ACTION, "options", options);
  const { step = 1, partial = false } = options;
  checkCount(ACTION, "step", step, 1);
  checkBoolean(ACTION, "partial", partial);
  const end = partial ? list.length : list.length - size + 1;
  let total = 0;
  for (let start = 0; start < end; start += step) total += Math.min(size, list.length - start);
  checkLength(ACTION, total);
  const windows: T[][] = [];
  for (let start = 0; start < end; start += step) windows.push(list.slice(start, start + size));
  return windows;
}
