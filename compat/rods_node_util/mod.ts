/**
 * A drop-in replacement for the `rods-node-util` package. Each member is a named export, and a
 * property of the default export, which is also what `require()` returns.
 *
 * @example
 * ```ts
 * import Util from "@haversack/util/compat/rods-node-util";
 * import assert from "node:assert/strict";
 *
 * const counts = Util.frequency_count(["tea", "tea", "jam"]);
 * assert.deepEqual(Util.sort_by_value(counts), [["jam", 1], ["tea", 2]]);
 * ```
 *
 * @module
 */

export * from "./functions.ts";
export * from "./stopwatch.ts";
export { type RodsNodeUtil, Util as "module.exports", Util as default } from "./util.ts";
