/**
 * Writes a name or a phrase in `snake_case`.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";
import { lowerCaseWords } from "./_words.ts";

/**
 * Writes a name or a phrase in `snake_case`. Words end at punctuation, white space and changes of
 * case, in any script. An acronym is one word, and digits stay with the letters that they follow.
 *
 * @example
 * ```ts
 * import { snakeCase } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(snakeCase("parseHTTPResponse"), "parse_http_response");
 * assert.equal(snakeCase("S3Bucket"), "s3_bucket");
 * assert.equal(snakeCase("IPv6Address"), "ipv6_address");
 * ```
 *
 * @param text The name or phrase.
 * @returns Its words in lower case, joined by underscores.
 * @throws {TypeError} If `text` is not a string.
 */
export function snakeCase(text: string): string {
  checkString("convert to snake case", "text", text);
  return lowerCaseWords(text).join("_");
}
