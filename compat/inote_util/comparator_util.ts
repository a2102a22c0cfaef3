import { Buffer } from "node:buffer";
import { chainComparators } from "../../compare/chain_comparators.ts";
import { compareBy } from "../../compare/compare_by.ts";
import { compareValues } from "../../compare/compare_values.ts";
import { descending } from "../../compare/descending.ts";
import { checkArray, checkBytes } from "../../internal/check.ts";

/** The members of {@linkcode ComparatorUtil}. */
export interface ComparatorUtil {
  /**
   * Compares every position of two strings or buffers, without stopping at a difference. The
   * result is an array, and so always truthy: test its first item. Modern: `timingSafeEqual`.
   */
  slow_equals(
    a: string | Uint8Array,
    b: string | Uint8Array,
  ): [equal: boolean, same_count: number, different_count: number];
  /**
   * Gives -1, 0 or 1: nullish values first, and strings in the order of the default locale.
   * Modern: `compareValues`, or `compareBy` with `locale`.
   */
  compare(a: unknown, b: unknown): number;
  /** Like `compare`, but 0 for strings that differ only in case. Modern: `compareValues`. */
  case_insensitive_compare(a: unknown, b: unknown): number;
  /**
   * Compares objects by one field. Case is folded; accents are placed by the default locale only
   * with `use_locale_compare`. Modern: `compareBy`.
   */
  field_comparator(
    field: PropertyKey,
    use_locale_compare?: boolean | null,
  ): (a: unknown, b: unknown) => number;
  /** Like `field_comparator`, for a nested field. Modern: `compareBy`. */
  path_comparator(
    path: PropertyKey | readonly PropertyKey[],
    use_locale_compare?: boolean | null,
  ): (a: unknown, b: unknown) => number;
  /** Reverses an order. Modern: `descending`. */
  descending_comparator<T>(comparator: (a: T, b: T) => number): (a: T, b: T) => number;
  /** Alias of `descending_comparator`. Modern: `descending`. */
  desc_comparator: ComparatorUtil["descending_comparator"];
  /** Lets each comparator settle the ties of those before it. Modern: `chainComparators`. */
  composite_comparator<T>(list: readonly ((a: T, b: T) => number)[]): (a: T, b: T) => number;
}

function unitsOf(value: string | Uint8Array, name: string, asText: boolean): ArrayLike<number> {
  if (typeof value !== "string") {
    checkBytes("compare secrets", name, value);
    return value;
  }
  if (!asText) return Buffer.from(value);
  return Uint16Array.from({ length: value.length }, (_, index) => value.charCodeAt(index));
}

function compare(a: unknown, b: unknown): number {
  const areText = typeof a === "string" && typeof b === "string";
  return areText ? Math.sign(a.localeCompare(b)) : compareValues(a, b);
}

function fold(value: unknown): unknown {
  return typeof value === "string" ? value.toUpperCase() : value;
}

const pathComparator: ComparatorUtil["path_comparator"] = (path, useLocale) =>
  // As an array, a field's name is never split at its dots.
  compareBy([path].flat(), { compare: useLocale ? compare : compareValues });

/**
 * Comparators for `Array.prototype.sort`. Modern: `@haversack/util/compare`.
 *
 * @example
 * ```ts
 * import { ComparatorUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const { desc_comparator, field_comparator } = ComparatorUtil;
 * const players = [{ score: 3 }, { score: 12 }].sort(desc_comparator(field_comparator("score")));
 * assert.deepEqual(players, [{ score: 12 }, { score: 3 }]);
 * ```
 */
export const ComparatorUtil: ComparatorUtil = {
  slow_equals(a, b) {
    const areText = typeof a === "string" && typeof b === "string";
    const left = unitsOf(a, "a", areText);
    const right = unitsOf(b, "b", areText);
    const longer = Math.max(left.length, right.length);
    let same = 0;
    for (let index = 0; index < longer; index++) same += Number(left[index] === right[index]);
    return [same === longer, same, longer - same];
  },
  compare,
  case_insensitive_compare: (a, b) => compare(fold(a), fold(b)),
  field_comparator: pathComparator,
  path_comparator: pathComparator,
  descending_comparator: descending,
  desc_comparator: descending,
  composite_comparator(list) {
    checkArray("chain comparators", "list", list);
    return chainComparators(...list);
  },
};
