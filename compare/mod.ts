/**
 * Comparators for `sort` that put any values in a consistent order, and a comparison for secrets.
 *
 * ```ts
 * import { chainComparators, compareBy, descending } from "@haversack/util/compare";
 * import assert from "node:assert/strict";
 *
 * const scores = [{ name: "bo", points: 7 }, { name: "Al", points: 7 }, { name: "Cy", points: 9 }];
 * scores.sort(chainComparators(descending(compareBy("points")), compareBy("name")));
 * assert.deepEqual(scores.map(({ name }) => name), ["Cy", "Al", "bo"]);
 * ```
 *
 * @module
 */

export * from "./chain_comparators.ts";
export * from "./comparator.ts";
export * from "./compare_by.ts";
export * from "./compare_values.ts";
export * from "./descending.ts";
export * from "./timing_safe_equal.ts";
