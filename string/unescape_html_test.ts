import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { escapeHtml } from "./escape_html.ts";
import { unescapeHtml } from "./unescape_html.ts";

test("unescapeHtml() reads named and numeric references, once", () => {
  assert.equal(unescapeHtml("&apos;&nbsp;&#065;&#x42;&#X1f600;"), "'\u00a0AB😀");
  assert.equal(unescapeHtml("&#127;&#128;&#146;&#159;&#160;"), "\x7f€’Ÿ\u00a0");
  assert.equal(unescapeHtml("&amp;lt;&#38;gt;"), "&lt;&gt;");
});

test("unescapeHtml() reads the names of HTML 4, in their own case", () => {
  assert.equal(unescapeHtml("&copy;&frac12;&Eacute;&eacute;&yuml;&OElig;"), "©½ÉéÿŒ");
  assert.equal(unescapeHtml("&Omega;&thetasym;&rsquo;&hellip;&rarr;&diams;&rang;"), "Ωϑ’…→♦⟩");
});

test("unescapeHtml() leaves what it cannot read", () => {
  const text =
    `&check; &EURO; &copy=1 &valueOf; &constructor; &amp &#; &#0; &#xD800; &#x110000; &#${
      "9".repeat(1e6)
    }`;
  assert.ok(unescapeHtml(text) === text);
});

test("unescapeHtml() undoes escapeHtml()", () => {
  const unit = fc.constantFrom(..."&<>\"';#a😀", "&amp;", "&#39;");
  fc.assert(fc.property(fc.string({ unit }), (text) => {
    assert.equal(unescapeHtml(escapeHtml(text)), text);
  }));
});

test("unescapeHtml() refuses what is not text", () => {
  assert.throws(() => unescapeHtml(), { name: "TypeError", message: /"text" .* undefined/ });
});
