/**
 * Text: cutting, padding and comparing by what a reader sees, changing case, making slugs, and
 * escaping for other languages.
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

export * from "./blank_to_null.ts";
export * from "./camel_case.ts";
export * from "./capitalize.ts";
export * from "./closest_string.ts";
export * from "./constant_case.ts";
export * from "./deburr.ts";
export * from "./dedent.ts";
export * from "./edit_distance.ts";
export * from "./escape_html.ts";
export * from "./escape_json.ts";
export * from "./escape_reg_exp.ts";
export * from "./escape_sql_like.ts";
export * from "./is_blank.ts";
export * from "./kebab_case.ts";
export * from "./pad_end.ts";
export * from "./pad_start.ts";
export * from "./parse_boolean.ts";
export * from "./pascal_case.ts";
export * from "./quote_shell.ts";
export * from "./slugify.ts";
export * from "./snake_case.ts";
export * from "./title_case.ts";
export * from "./truncate.ts";
export * from "./unescape_html.ts";
export * from "./words.ts";
