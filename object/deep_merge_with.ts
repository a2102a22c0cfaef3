/**
 * Merges objects as `deepMerge` does, with your own rules for arrays and conflicts.
 *
 * @module
 */

import { checkChoice, checkFunction, checkObject, refuse } from "../internal/check.ts";
import { distinct } from "./_distinct.ts";
import { mergeGraphs, toLayers } from "./_merge_graphs.ts";
import type { Merged, MergedPair, Unmergeable } from "./deep_merge.ts";

/** What {@linkcode deepMergeWith} does where two arrays meet. */
export type ArrayMerge = "replace" | "concat" | "unique";

/** Options for {@linkcode deepMergeWith}. */
export interface DeepMergeOptions<Arrays extends ArrayMerge = ArrayMerge> {
  /**
   * Where two arrays meet, `"replace"` takes the later, `"concat"` joins them, and `"unique"` joins
   * them and keeps the first of equal items. Objects among the items are compared by `deepEqual`,
   * in quadratic time where they differ only in maps, sets or more than three levels down.
   *
   * @default {"replace"}
   */
  arrays?: Arrays | undefined;
  /**
   * Is asked first wherever two values other than `undefined` meet at a key, from the top down.
   * What it returns replaces both, and is trusted to keep their type; `undefined` declines. It
   * must not change its arguments.
   */
  merge?: ((earlier: unknown, later: unknown, key: string) => unknown) | undefined;
}

/** As `MergedPair`, with the items of both where two arrays meet. */
type JoinedPair<A, B> = B extends readonly unknown[]
  ? A extends readonly unknown[] ? (A[number] | B[number])[] : B
  : B extends Unmergeable ? B
  : B extends object ? A extends Unmergeable ? B
    : A extends object ? {
        -readonly [K in keyof MergedPair<A, B>]: K extends keyof A & keyof B
          ? JoinedPair<A[K], B[K]>
          : MergedPair<A, B>[K];
      }
    : B
  : MergedPair<A, B>;

/**
 * As `Merged`, with the items of both where two arrays meet.
 *
 * @internal
 */
type Joined<T extends readonly unknown[], Base = Record<never, never>> = T extends
  readonly [infer First, ...infer Rest]
  ? Joined<Rest, First extends null | undefined ? Base : JoinedPair<Base, First>>
  : T extends readonly [] ? Base
  : JoinedPair<Base, Partial<NonNullable<T[number]>>>;

/**
 * Merges objects as `deepMerge` does, with your own rules for arrays and conflicts. The result
 * shares no plain object or array with an input, even one that `merge` returned.
 *
 * es-toolkit's `mergeWith` changes its first argument, merges arrays by position, and also calls
 * back for keys that only the later object has.
 *
 * @example
 * ```ts
 * import { deepMergeWith } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const merged = deepMergeWith({ arrays: "unique" }, { tags: ["a", "b"] }, { tags: ["b", "c"] });
 * assert.deepEqual(merged, { tags: ["a", "b", "c"] });
 *
 * const add = (a: unknown, b: unknown) =>
 *   typeof a === "number" && typeof b === "number" ? a + b : undefined;
 * assert.deepEqual(deepMergeWith({ merge: add }, { hits: 1 }, { hits: 2 }), { hits: 3 });
 * ```
 *
 * @typeParam T The types of the objects.
 * @typeParam Arrays What happens to arrays.
 * @param options How to merge arrays, and any other values.
 * @param objects The objects, lowest priority first. `null` and `undefined` are skipped.
 * @returns A new plain object.
 * @throws {TypeError} If an argument has the wrong type.
 * @throws {RangeError} If `arrays` is not one of its choices.
 */
export function deepMergeWith<
  T extends readonly (object | null | undefined)[],
  Arrays extends ArrayMerge = "replace",
>(
  options: DeepMergeOptions<Arrays>,
  ...objects: T
): Arrays extends "replace" ? Merged<T> : Joined<T> {
  checkObject("merge", "options", options);
  // With the options left out, the first object would take their place and be lost.
  for (const key of Object.keys(options)) {
    if (key !== "arrays" && key !== "merge") {
      refuse("merge", "options", 'first, with no keys but "arrays" and "merge"', key);
    }
  }
  const { arrays = "replace", merge } = options;
  checkChoice("merge", "arrays", arrays, ["replace", "concat", "unique"]);
  if (merge !== undefined) checkFunction("merge", "merge", merge);
  return mergeGraphs(toLayers(objects), (earlier, later, key) => {
    const merged = merge?.(earlier, later, key);
    if (merged !== undefined || arrays === "replace") return merged;
    if (!Array.isArray(earlier) || !Array.isArray(later)) return undefined;
    return arrays === "concat" ? earlier.concat(later) : distinct([...earlier, ...later]);
  }) as never;
}
