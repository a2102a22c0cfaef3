/**
 * Turns missing, empty and all-white-space text into `null`, so that `??` can supply a default.
 *
 * @module
 */

import { isBlank } from "./is_blank.ts";

/**
 * Turns missing, empty and all-white-space text into `null`, so that `??` can supply a default.
 *
 * @example
 * ```ts
 * import { blankToNull } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(blankToNull("  ") ?? "anonymous", "anonymous");
 * assert.equal(blankToNull(" Ada "), " Ada ");
 * ```
 *
 * @param text The text, if there is any.
 * @returns `null`, or the text as it is.
 * @throws {TypeError} If an argument has the wrong type.
 */
export function blankToNull<T extends string>(text: T | null | undefined): T | null {
  return isBlank(text) ? null : text;
}
