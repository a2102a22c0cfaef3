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
  /** An alias of `compare`, so `"A"` and `"a"` do not tie. Modern: `compareValues`. */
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

function toBytes(value: string | Uint8Array, name: string): Uint8Array {
  if (typeof value === "string") return Buffer.from(value);
  checkBytes("compare secrets", name, value);
  return value;
}

function tally(same: number, length: number): [boolean, number, number] {
  return [same === length, same, length - same];
}

/** Reads the strings in place: a copy costs many times the comparison. */
function tallyText(a: string, b: string): [boolean, number, number] {
  const longer = Math.max(a.length, b.length);
  let same = 0;
  for (let at = 0; at < longer; at++) same += Number(a.charCodeAt(at) === b.charCodeAt(at));
  return tally(same, longer);
}

function tallyBytes(a: Uint8Array, b: Uint8Array): [boolean, number, number] {
  const longer = Math.max(a.length, b.length);
  let same = 0;
  for (let at = 0; at < longer; at++) same += Number(a[at] === b[at]);
  return tally(same, longer);
}

function compare(a: unknown, b: unknown): number {
  const areText = typeof a === "string" && typeof b === "string";
  return areText ? Math.sign(a.localeCompare(b)) : compareValues(a, b);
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
    if (typeof a === "string" && typeof b === "string") return tallyText(a, b);
    return tallyBytes(toBytes(a, "a"), toBytes(b, "b"));
  },
  compare,
  case_insensitive_compare: compare,
  field_comparator: pathComparator,
  path_comparator: pathComparator,
  descending_comparator: descending,
  desc_comparator: descending,
  composite_comparator(list) {
    checkArray("chain comparators", "list", list);
    return chainComparators(...list);
  },
};
