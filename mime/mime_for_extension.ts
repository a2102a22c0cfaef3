/**
 * The media type of a file extension.
 *
 * @module
 */

import { builtInIndex } from "./_built_in.ts";
import { toExtension } from "./_normalize.ts";

/**
 * Gives the media type of a file extension.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { mimeForExtension } from "@haversack/util/mime";
 * import assert from "node:assert/strict";
 *
 * assert.equal(mimeForExtension("json"), "application/json");
 * assert.equal(mimeForExtension("scans/Page.PDF"), "application/pdf");
 * ```
 *
 * @param extension An extension, with or without its dot, or a file name or path.
 * @returns The type, or `undefined` for an unknown extension.
 * @throws {TypeError} If `extension` is not a string.
 */
export function mimeForExtension(extension: string): string | undefined {
  return builtInIndex().types.get(toExtension("look up a media type", extension));
}
