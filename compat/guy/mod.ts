/**
 * A drop-in replacement for the `guy` package. Each sub-library is a named export, and a property
 * of the default export, which is also what `require()` returns.
 *
 * @example
 * ```ts
 * import guy from "@haversack/util/compat/guy";
 * import assert from "node:assert/strict";
 *
 * const row = guy.lft.freeze(guy.obj.omit_nullish({ id: 7, note: null }));
 * assert.deepEqual(row, { id: 7 });
 * assert.ok(Object.isFrozen(row));
 * ```
 *
 * @module
 */

export type { Unmergeable } from "../../object/deep_merge.ts";
export type { WithoutNullish } from "../../object/omit_nullish.ts";
export type { AtomicObject, DeepReadonly } from "../../object/types.ts";
export type { Draft } from "../../object/update.ts";
export * from "./async.ts";
export * from "./cfg.ts";
export * from "./fs.ts";
export { type Guy, guy as "module.exports", guy as default } from "./guy.ts";
export * from "./lft.ts";
export * from "./obj.ts";
export * from "./process.ts";
export * from "./props.ts";
export type { GuyBasicType, GuyTypeChecks, GuyTypes, GuyTypeTest } from "./types.ts";
