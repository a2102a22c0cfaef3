/**
 * A drop-in replacement for `inote-util` 1.17.2: change the `require` or `import` line, and keep
 * the rest. Each member's documentation names its modern counterpart, so that a program can move
 * over one call at a time. The objects are exported by name, and together as the default export.
 *
 * ```ts
 * import inote, { StringUtil } from "@haversack/util/compat/inote-util";
 * import assert from "node:assert/strict";
 *
 * assert.equal(StringUtil.lpad(7, 3, "0"), "007");
 * assert.deepEqual(inote.ObjectUtil.remove_null({ id: 7, note: null }), { id: 7 });
 * ```
 *
 * @module
 */

export * from "./array_util.ts";
export * from "./async_util.ts";
export * from "./base64.ts";
export type * from "./callback_types.ts";
export * from "./color_util.ts";
export * from "./comparator_util.ts";
export * from "./config.ts";
export * from "./date_util.ts";
export type * from "./duration_report.ts";
export * from "./error_util.ts";
export * from "./errors.ts";
export * from "./file_logger.ts";
export type * from "./file_options.ts";
export * from "./file_util.ts";
export * from "./id_util.ts";
export * from "./io_util.ts";
export * from "./l10n_util.ts";
export * from "./log_util.ts";
export * from "./net_util.ts";
export * from "./number_util.ts";
export * from "./object_util.ts";
export * from "./password_util.ts";
export * from "./random_util.ts";
export * from "./sequencer.ts";
export * from "./simple_cache.ts";
export * from "./stopwatch.ts";
export * from "./string_util.ts";
export * from "./util.ts";
export * from "./web_util.ts";
export * from "./work_queue.ts";
export * from "./zip_util.ts";
export type { Merged, MergedPair, Unmergeable } from "../../object/deep_merge.ts";
export type { AtomicObject } from "../../object/types.ts";
export { default } from "./all.ts";
