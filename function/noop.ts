/**
 * Does nothing, whatever it is given.
 *
 * @module
 */

/**
 * Does nothing, whatever it is given.
 *
 * @example
 * ```ts
 * import { noop } from "@haversack/util/function";
 * import assert from "node:assert/strict";
 *
 * assert.equal(await Promise.reject(new Error("of no concern")).catch(noop), undefined);
 * ```
 *
 * @param _args Ignored.
 */
export function noop(..._args: readonly unknown[]): void {}
