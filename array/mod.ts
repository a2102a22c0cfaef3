/**
 * Grouping, sorting, searching, slicing, pairing and set operations. Every function takes an array,
 * a `Set` or any other finite iterable, and leaves it as it is. Every `by` is a function or a
 * property name. Keys are compared as in a `Map`: `NaN` equals itself, and objects, dates included,
 * only themselves.
 *
 * ```ts
 * import { countBy, sortBy, unique } from "@haversack/util/array";
 * import assert from "node:assert/strict";
 *
 * const orders = [{ city: "Oslo", total: 9 }, { city: "Lima", total: 5 }, { city: "Oslo", total: 8 }];
 * assert.equal(countBy(orders, "city").get("Oslo"), 2);
 * const cheapest = unique(sortBy(orders, "total"), "city");
 * assert.deepEqual(cheapest.map((order) => order.total), [5, 8]);
 * ```
 *
 * @module
 */

export type { Comparator } from "../compare/comparator.ts";
export * from "./binary_search.ts";
export * from "./cartesian_product.ts";
export * from "./chunk.ts";
export * from "./chunk_by.ts";
export * from "./compact.ts";
export * from "./count_by.ts";
export * from "./difference.ts";
export * from "./drop_trailing_nullish.ts";
export * from "./drop_while.ts";
export * from "./group_by.ts";
export * from "./has_same_members.ts";
export * from "./index_by.ts";
export * from "./intersection.ts";
export * from "./is_subset.ts";
export * from "./max_by.ts";
export * from "./min_by.ts";
export * from "./pad_array_end.ts";
export * from "./pad_array_start.ts";
export * from "./paginate.ts";
export * from "./partition.ts";
export * from "./range.ts";
export * from "./smart_join.ts";
export * from "./sort_by.ts";
export * from "./sum_by.ts";
export * from "./symmetric_difference.ts";
export * from "./take_while.ts";
export * from "./types.ts";
export * from "./union.ts";
export * from "./unique.ts";
export * from "./unzip.ts";
export * from "./windowed.ts";
export * from "./zip.ts";
