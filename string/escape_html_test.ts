import assert from "node:assert/strict";
import { test } from "node:test";
import { escapeHtml } from "./escape_html.ts";

test("escapeHtml() escapes markup, quotes and existing references", () => {
  assert.equal(escapeHtml(`<a b="c">'é'&lt;`), "&lt;a b=&quot;c&quot;&gt;&#39;é&#39;&amp;lt;");
});

test("escapeHtml() refuses what is not text", () => {
  assert.throws(() => escapeHtml(["<"]), { name: "TypeError", message: /"text" .* an array/ });
});
