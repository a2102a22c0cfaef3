/**
 * Escapes text for the content of an HTML element or for a quoted attribute.
 *
 * @module
 */

import { checkString } from "../internal/check.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/**
 * Escapes text for the content of an HTML element or for a quoted attribute. That is not enough
 * for an unquoted attribute, a URL, an event handler, `<script>` or `<style>`.
 *
 * @example
 * ```ts
 * import { escapeHtml } from "@haversack/util/string";
 * import assert from "node:assert/strict";
 *
 * assert.equal(escapeHtml("<b>R&D</b>"), "&lt;b&gt;R&amp;D&lt;/b&gt;");
 * ```
 *
 * @param text The text.
 * @returns The text, with `&`, `<`, `>` and both quotes as character references.
 * @throws {TypeError} If `text` is not a string.
 */
export function escapeHtml(text: string): string {
  checkString("escape HTML", "text", text);
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}
