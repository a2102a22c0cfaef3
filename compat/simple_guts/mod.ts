/**
 * A drop-in replacement for the `simple-guts` package. The default export, which is also what
 * `require()` returns, is the factory. It runs in browsers too.
 *
 * @example
 * ```ts
 * import createGuts from "@haversack/util/compat/simple-guts";
 * import assert from "node:assert/strict";
 *
 * const guts = createGuts({ core: "Shop" });
 * assert.equal(guts.core, "Shop");
 * assert.deepEqual(guts.descend({ size: 1, tax: 0 }, { size: 2 }), { size: 2, tax: 0 });
 * ```
 *
 * @module
 */

export type { Interception } from "../../function/intercept.ts";
export type { GutsBinders } from "./binders.ts";
export { createGuts as "module.exports", createGuts as default } from "./guts.ts";
export type { Guts, GutsConfig, GutsEnv } from "./guts.ts";
export type { GutsExtended, GutsObjects, GutsSource } from "./objects.ts";
export type { GutsTimer } from "./timer.ts";
