/**
 * Replace the extension of a path.
 *
 * @module
 */

import { checkString, refuse } from "../internal/check.ts";
import { splitExtension } from "./_name.ts";

const ACTION = "replace extension";

/**
 * Replaces the extension that {@linkcode getExtension} finds, or adds one.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { replaceExtension } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.equal(replaceExtension("photos/cat.png", "webp"), "photos/cat.webp");
 * assert.equal(replaceExtension("README", ".md"), "README.md");
 * ```
 *
 * @param path A path or a file name.
 * @param extension The new extension, with or without its dot; empty for none.
 * @returns The new path.
 * @throws {TypeError} If `path` is neither a string nor a `URL`.
 */
export function replaceExtension(path: string | URL, extension: string): string {
  const [stem] = splitExtension(ACTION, path);
  checkString(ACTION, "extension", extension);
  if (/[/\\]/.test(extension)) refuse(ACTION, "extension", "free of slashes", extension, "string");
  const bare = extension.startsWith(".") ? extension.slice(1) : extension;
  return bare === "" ? stem : `${stem}.${bare}`;
}
