/**
 * Comparing, copying, merging, editing and renaming. The deep operations handle built-in classes,
 * cycles and any depth of nesting, and a key such as `__proto__` is ordinary data.
 *
 * ```ts
 * import { deepEqual, deepMerge, update } from "@haversack/util/object";
 * import assert from "node:assert/strict";
 *
 * const base = { db: { host: "localhost", port: 5432 } };
 * const edited = update(base, (draft) => draft.db.port++);
 * assert.ok(deepEqual(edited, deepMerge(base, { db: { port: 5433 } })));
 * ```
 *
 * @module
 */

export * from "./apply_diff.ts";
export * from "./camel_case_keys.ts";
export * from "./deep_clone.ts";
export * from "./deep_equal.ts";
export * from "./deep_freeze.ts";
export * from "./deep_merge.ts";
export * from "./deep_merge_with.ts";
export * from "./define_hidden.ts";
export * from "./define_lazy.ts";
export * from "./diff.ts";
export * from "./drain.ts";
export * from "./flatten_object.ts";
export * from "./get_path.ts";
export * from "./get_xml_path.ts";
export * from "./invert.ts";
export * from "./is_non_nullish.ts";
export * from "./is_plain_object.ts";
export * from "./map_keys.ts";
export * from "./map_values.ts";
export * from "./nullify_undefined.ts";
export * from "./omit.ts";
export * from "./omit_by.ts";
export * from "./omit_nullish.ts";
export * from "./pick.ts";
export * from "./pick_by.ts";
export * from "./pick_with_fallback.ts";
export * from "./set_path.ts";
export * from "./snake_case_keys.ts";
export * from "./sorted_entries.ts";
export * from "./types.ts";
export * from "./unflatten_object.ts";
export * from "./update.ts";
