/**
 * Functions that control when, how often and on what other functions run.
 *
 * ```ts
 * import { debounce } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * const search = debounce((query: string) => `results for ${query}`, 300);
 * search("hav");
 * search("haversack");
 * assert.equal(search.flush(), "results for haversack");
 * ```
 *
 * @module
 */

export * from "./bind_with_caller.ts";
export * from "./debounce.ts";
export * from "./debounced.ts";
export * from "./intercept.ts";
export * from "./noop.ts";
export * from "./once.ts";
export * from "./pipe.ts";
export * from "./throttle.ts";
