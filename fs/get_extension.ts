/**
 * Get the extension of a path.
 *
 * @module
 */

import { splitExtension } from "./_name.ts";

/**
 * Gives what follows the last dot in a path's last name. Dots at the start of a name do not count.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { getExtension } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.equal(getExtension("backup/site.tar.gz"), "gz");
 * assert.equal(getExtension(".gitignore"), "");
 * ```
 *
 * @param path A path or a file name.
 * @returns The extension without its dot, in its own letter case; empty if there is none.
 * @throws {TypeError} If `path` is neither a string nor a `URL`.
 */
export function getExtension(path: string | URL): string {
  return splitExtension("get extension", path)[1].slice(1);
}
