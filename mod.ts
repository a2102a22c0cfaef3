/**
 * Every topic of Haversack in one import. Importing a single topic, such as
 * `@haversack/util/array`, loads less.
 *
 * ```ts
 * import { chunk, mapConcurrent } from "@haversack/util";
 * import assert from "node:assert/strict";
 *
 * const sizes = await mapConcurrent(chunk([1, 2, 3], 2), (batch) => batch.length);
 * assert.deepEqual(sizes, [2, 1]);
 * ```
 *
 * @module
 */

export * from "./array/mod.ts";
export * from "./async/mod.ts";
export * from "./cache/mod.ts";
export * from "./color/mod.ts";
export * from "./compare/mod.ts";
export * from "./config/mod.ts";
export * from "./date/mod.ts";
export * from "./encoding/mod.ts";
export * from "./errors/mod.ts";
export * from "./fs/mod.ts";
export * from "./function/mod.ts";
export * from "./io/mod.ts";
export * from "./json/mod.ts";
export * from "./l10n/mod.ts";
export * from "./log/mod.ts";
export * from "./mime/mod.ts";
export * from "./net/mod.ts";
export * from "./number/mod.ts";
export * from "./object/mod.ts";
export * from "./process/mod.ts";
export * from "./random/mod.ts";
export * from "./semver/mod.ts";
export * from "./string/mod.ts";
export * from "./uuid/mod.ts";
export * from "./web/mod.ts";
export * from "./workqueue/mod.ts";
export * from "./zip/mod.ts";
