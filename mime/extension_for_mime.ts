/**
 * The file extension of a media type.
 *
 * @module
 */

import { builtInIndex } from "./_built_in.ts";
import { toEssence } from "./_normalize.ts";

/**
 * Gives the usual file extension of a media type.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { extensionForMime } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * assert.equal(extensionForMime("text/html; charset=utf-8"), "html");
 * ```
 *
 * @param type A media type. Case and parameters do not matter.
 * @returns The extension without a dot, or `undefined` for an unknown type.
 * @throws {TypeError} If `type` is not a string.
 */
export function extensionForMime(type: string): string | undefined {
  return builtInIndex().extensions.get(toEssence("look up an extension", type));
}
