/**
 * Puts the first character in upper case and the rest in lower case, the same in every locale.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

/**
 * Puts the first character in upper case and the rest in lower case, the same in every locale.
 * Unlike es-toolkit's, it also handles a first letter beyond 16 bits, and the final sigma of `ΩΣ`.
 *
 * @example
 * ```ts
 * import { capitalize } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(capitalize("élan VITAL"), "Élan vital");
 * ```
 *
 * @param text The text.
 * @returns The text with one capital.
 * @throws {TypeError} If `text` is not a string.
 */
export function capitalize(text: string): string {
  checkString("capitalize", "text", text);
  const first = text.codePointAt(0)! > 0xffff ? text.slice(0, 2) : text.charAt(0);
  // The whole is lowered, since a sigma's form depends on the letter before it. Only İ grows.
  return first.toUpperCase() + text.toLowerCase().slice(first === "İ" ? 2 : first.length);
}
