import { dropTrailingNullish } from "../../array/drop_trailing_nullish.ts";
import { hasSameMembers } from "../../array/has_same_members.ts";
import { isSubset } from "../../array/is_subset.ts";
import { padArrayStart } from "../../array/pad_array_start.ts";
import { smartJoin } from "../../array/smart_join.ts";
import { unique } from "../../array/unique.ts";
import { checkArray } from "../../internal/check.ts";
import { readKey } from "../../internal/read_path.ts";
import { lpad, lpadArray, rpad, rpadArray } from "./_pad.ts";
import { ObjectUtil } from "./object_util.ts";
import { RandomUtil } from "./random_util.ts";

/** The texts that `smart_join` puts around and between items. */
export interface JoinDelimiters {
  /** Goes ahead of the whole. */
  before?: string | null | undefined;
  /** Goes between the first two items, even if they are also the last two. */
  first?: string | null | undefined;
  /** Goes between items. Default: `","`. */
  delimiter?: string | null | undefined;
  /** Goes between the last two items. */
  last?: string | null | undefined;
  /** Goes after the whole. */
  after?: string | null | undefined;
}

/** The members of {@linkcode ArrayUtil}. */
export interface ArrayUtil {
  /**
   * Repeats `pad` (a space) ahead of text until it is `width` (8) long. Copies of `pad` are whole,
   * so the result can be longer. Modern: `padStart`.
   */
  lpad(value: string | number, width?: number | null, pad?: string | number | null): string;
  /** The same as `lpad_array`. Modern: `padArrayStart`. */
  lpad<T, P = null>(value: T[], width?: number | null, pad?: P): (T | P)[];
  /** Like `lpad`, at the end of the text. Modern: `padEnd`. */
  rpad(value: string | number, width?: number | null, pad?: string | number | null): string;
  /** The same as `rpad_array`. Modern: `padArrayEnd`. */
  rpad<T, P = null>(value: T[], width?: number | null, pad?: P): (T | P)[];
  /**
   * Inserts `pad` (`null`) at the start of the array itself until it has `width` (8) items.
   * Modern: `padArrayStart`, which copies.
   */
  lpad_array<T, P = null>(value?: T[] | null, width?: number | null, pad?: P): (T | P)[];
  /** Like `lpad_array`, at the end. Modern: `padArrayEnd`, which copies. */
  rpad_array<T, P = null>(value?: T[] | null, width?: number | null, pad?: P): (T | P)[];
  /** Joins items with `delimiter` (`","`), and the last two with `last`. Modern: `smartJoin`. */
  smart_join(
    array: readonly unknown[],
    delimiter?: string | JoinDelimiters | null,
    last?: string | null,
  ): string;
  /** Gives `null` for a missing array. Modern: `smartJoin`. */
  smart_join(
    array: readonly unknown[] | null | undefined,
    delimiter?: string | JoinDelimiters | null,
    last?: string | null,
  ): string | null;
  /** Copies an array without the nullish items at its end. Modern: `dropTrailingNullish`. */
  trim_trailing_null<T>(array: readonly T[]): T[];
  /**
   * Moves nullish arguments from the end to the start, as `null`.
   * Modern: `padArrayStart` of `dropTrailingNullish`.
   */
  right_shift_args<T extends unknown[]>(...values: T): (T[number] | null)[];
  /** Takes `limit` (20) items from `offset` (0) on. Modern: `paginate`. */
  paginate_list<T>(
    list: readonly T[],
    offset?: number | string | null,
    limit?: number | string | null,
  ): T[];
  /** Whether `b` has every item of `a`. Modern: `isSubset`. */
  subset_of(a: readonly unknown[], b: readonly unknown[]): boolean;
  /** Alias of `subset_of`. Modern: `isSubset`. */
  is_subset_of: ArrayUtil["subset_of"];
  /** Whether `b` has every item of `a`, and another. Modern: `isSubset` with `proper`. */
  strict_subset_of(a: readonly unknown[], b: readonly unknown[]): boolean;
  /** Alias of `strict_subset_of`. Modern: `isSubset` with `proper`. */
  is_strict_subset_of: ArrayUtil["strict_subset_of"];
  /** Whether the items are the same, whatever their order and repeats. Modern: `hasSameMembers`. */
  sets_are_equal(a: readonly unknown[], b: readonly unknown[]): boolean;
  /** `ObjectUtil.deep_equal` for two arrays. Modern: `deepEqual` with `nullishEqual`. */
  arrays_are_equal(a: readonly unknown[], b: readonly unknown[]): boolean;
  /** Keeps the first of equal items, or of objects with an equal `key` field. Modern: `unique`. */
  uniquify<T>(array: readonly T[], key?: PropertyKey | null): T[];
  /** The same as `RandomUtil.shuffle`. Modern: `shuffle`, which copies. */
  shuffle: RandomUtil["shuffle"];
}

function onArrays(test: ArrayUtil["subset_of"]): ArrayUtil["subset_of"] {
  return (a, b) => {
    checkArray("compare arrays", "a", a);
    checkArray("compare arrays", "b", b);
    return test(a, b);
  };
}

function join(
  array: readonly unknown[] | null | undefined,
  delimiter?: string | JoinDelimiters | null,
  last?: string | null,
): string | null {
  if (array === undefined || array === null) return null;
  const texts = typeof delimiter === "object" && delimiter ? delimiter : { delimiter, last };
  return smartJoin(array, {
    before: texts.before?.toString(),
    first: texts.first?.toString(),
    separator: texts.delimiter?.toString() ?? ",",
    last: texts.last?.toString(),
    after: texts.after?.toString(),
  });
}

const subsetOf = onArrays(isSubset);
const strictSubsetOf = onArrays((a, b) => isSubset(a, b, { proper: true }));

/**
 * Padding, joining, paging and comparing of arrays. Modern: `@haversack/util/array`.
 *
 * @example
 * ```ts
 * import { ArrayUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * const days = ArrayUtil.uniquify(["Mon", "Wed", "Mon", "Fri"]);
 * assert.equal(ArrayUtil.smart_join(days, ", ", " and "), "Mon, Wed and Fri");
 * ```
 */
export const ArrayUtil: ArrayUtil = {
  lpad,
  rpad,
  lpad_array: lpadArray,
  rpad_array: rpadArray,
  smart_join: join as ArrayUtil["smart_join"],
  trim_trailing_null: dropTrailingNullish,
  right_shift_args: (...values) => padArrayStart(dropTrailingNullish(values), values.length, null),
  paginate_list(list, offset, limit) {
    checkArray("paginate", "list", list);
    // These often come straight from a query string, where `paginate` would refuse them.
    const start = Number(offset ?? 0);
    return list.slice(start, start + Number(limit ?? 20));
  },
  subset_of: subsetOf,
  is_subset_of: subsetOf,
  strict_subset_of: strictSubsetOf,
  is_strict_subset_of: strictSubsetOf,
  sets_are_equal: onArrays(hasSameMembers),
  arrays_are_equal: onArrays(ObjectUtil.deep_equal),
  uniquify(array, key) {
    if (key === undefined || key === null) return unique(array);
    return unique(array, (item) => typeof item === "object" && item ? readKey(item, key) : item);
  },
  shuffle: RandomUtil.shuffle,
};
