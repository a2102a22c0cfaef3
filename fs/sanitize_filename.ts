/**
 * Make any text into a valid file name.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { fitName, splitName } from "./_name.ts";

const ACTION = "sanitize file name";

/** What some system forbids, and the direction marks that can disguise an extension. */
const FORBIDDEN = /[<>:"/\\|?*\p{Cc}\p{Cs}\p{NChar}\u2028-\u202e\u2066-\u2069]/gu;

/** Names that mean a device on Windows, with any extension. */
const RESERVED = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/**
 * Makes any text into one file name that is valid on Windows, macOS and Linux. Slashes and other
 * forbidden characters become `_`; spaces at both ends and dots at the end go; a device name such
 * as `CON` gets `_` in front; and a long name is cut to 255 bytes before its extension. Letters of
 * all scripts stay. Different texts can give one name: see {@linkcode createUniqueFile}.
 *
 * Requires no permission.
 *
 * @example
 * ```ts
 * import { sanitizeFilename } from "@haversack/util/fs";
 * import assert from "node:assert/strict";
 *
 * assert.equal(sanitizeFilename("Отчёт 1/2: итоги?.pdf"), "Отчёт 1_2_ итоги_.pdf");
 * assert.equal(sanitizeFilename(".."), "_");
 * ```
 *
 * @param name The text, such as the name of an upload.
 * @returns A name that is never empty.
 * @throws {TypeError} If `name` is not a string.
 */
export function sanitizeFilename(name: string): string {
  checkString(ACTION, "name", name);
  const clean = fit(trimEnd(name.trim().replace(FORBIDDEN, "_")));
  return RESERVED.test(clean) ? fit(`_${clean}`) : clean || "_";
}

function fit(name: string): string {
  return trimEnd(fitName(...splitName(ACTION, name)));
}

/** Windows drops final dots and spaces. A regular expression for them would take quadratic time. */
function trimEnd(name: string): string {
  let end = name.length;
  while (end > 0 && /[.\s]/.test(name[end - 1]!)) end--;
  return name.slice(0, end);
}
