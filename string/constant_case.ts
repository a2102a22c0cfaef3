/**
 * Writes a name or a phrase in `CONSTANT_CASE`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { splitWords, withoutApostrophes } from "./_words.ts";

/**
 * Writes a name or a phrase in `CONSTANT_CASE`. It drops apostrophes, and splits as `words` does,
 * which differs from es-toolkit around digits, plural acronyms, combining marks and emoji.
 *
 * @example
 * ```ts
 * import { constantCase } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(constantCase("maxRetryCount"), "MAX_RETRY_COUNT");
 * assert.equal(constantCase("s3Bucket"), "S3_BUCKET");
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words in upper case, joined by underscores.
 * @throws {TypeError} If `text` is not a string.
 */
export function constantCase(text: string): string {
  checkString("convert to constant case", "text", text);
  return splitWords(withoutApostrophes(text)).join("_").toUpperCase();
}
