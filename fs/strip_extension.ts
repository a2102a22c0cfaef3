/**
 * Remove the extension of a path.
 *
 * @module
 */

import { splitExtension } from "./_name.ts";

/**
 * Removes the extension that {@linkcode getExtension} finds, with its dot.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { stripExtension } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.equal(stripExtension("backup/site.tar.gz"), "backup/site.tar");
 * assert.equal(stripExtension("v1.2/README"), "v1.2/README");
 * ```
 *
 * @param path A path or a file name.
 * @returns The rest of the path.
 * @throws {TypeError} If `path` is neither a string nor a `URL`.
 */
export function stripExtension(path: string | URL): string {
  return splitExtension("strip extension", path)[0];
}
