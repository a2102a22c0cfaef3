/**
 * Text: cutting and padding by what a reader sees, changing case, and escaping for other languages.
 *
 * ```ts
 * import { escapeHtml, kebabCase, truncate } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(kebabCase("parseHTTPResponse"), "parse-http-response");
 * assert.equal(escapeHtml(truncate("Fish & chips to go", 14)), "Fish &amp; chips…");
 * ```
 *
 * @module
 */

export * from "./camel_case.ts";
export * from "./kebab_case.ts";
export * from "./parse_boolean.ts";
export * from "./snake_case.ts";
