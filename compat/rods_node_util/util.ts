import * as functions from "./functions.ts";
import { Stopwatch } from "./stopwatch.ts";

/** Every member of the package, in one object. */
export interface RodsNodeUtil {
  /** Reads the lines of a file. Modern counterpart: `readLinesSync` in `fs`. */
  file_to_array: typeof functions.file_to_array;
  /** Trims a text. Modern counterpart: `String.prototype.trim`. */
  trim: typeof functions.trim;
  /** Lists keys with their values. Modern counterpart: `Object.entries`. */
  object_to_array: typeof functions.object_to_array;
  /** Another name for `object_to_array`. Modern counterpart: `Object.entries`. */
  map_to_array: typeof functions.map_to_array;
  /** Lists values. Modern counterpart: `Object.values`. */
  object_values: typeof functions.object_values;
  /** Counts equal items. Modern counterpart: `countBy` in `array`. */
  frequency_count: typeof functions.frequency_count;
  /** Compares with `<` and `>`. Modern counterpart: `compareValues` in `compare`. */
  comparator: typeof functions.comparator;
  /** Lists entries by value. Modern counterpart: `sortedEntries` in `object`. */
  sort_by_value: typeof functions.sort_by_value;
  /** Lists entries by key. Modern counterpart: `sortedEntries` in `object`. */
  sort_by_key: typeof functions.sort_by_key;
  /** Loops with callbacks. Modern counterpart: a `for` loop with `await`. */
  async_for_loop: typeof functions.async_for_loop;
  /** Visits items with callbacks. Modern counterpart: `mapConcurrent` in `async`. */
  async_for_each: typeof functions.async_for_each;
  /** Hands a result to a callback. Modern counterpart: `await`. */
  add_callback: typeof functions.add_callback;
  /** Times calls. Modern counterpart: `Stopwatch` in `date`. */
  Stopwatch: typeof Stopwatch;
}

/**
 * Every member of the package, in one ordinary object.
 *
 * @example
 * ```ts
 * import Util from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual([" a", "b "].map(Util.trim), ["a", "b"]);
 * ```
 */
export const Util: RodsNodeUtil = { ...functions, Stopwatch };
