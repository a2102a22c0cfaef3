import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { slugify } from "./slugify.ts";

test("slugify() keeps letters and digits of any script", () => {
  const slugs = {
    "": "",
    " ?! 👩‍👩‍👧 ": "",
    "../a/b?c=%20#d": "a-b-c-20-d",
    "It’s an iPhone™ 1️⃣": "its-an-iphone-1",
    "İSTANBUL Straße cafe\u0301": "istanbul-strasse-cafe",
    "ﬁne Ｗide co\u00adop": "fine-wide-coop",
    "Мои\u0306 नमस्ते 𐐀": "мой-नमस्ते-𐐨",
  };
  for (const [text, slug] of Object.entries(slugs)) assert.equal(slugify(text), slug);
  assert.equal(slugify("a b", { separator: "$&" }), "a$&b");
});

test("slugify() with ascii gives only what needs no escape, and leaves a slug as it is", () => {
  fc.assert(fc.property(fc.string({ unit: "grapheme" }), (text) => {
    const slug = slugify(text, { ascii: true });
    assert.match(slug, /^([a-z\d]+(-[a-z\d]+)*)?$/);
    assert.equal(slugify(slug), slug);
  }));
});

test("slugify() refuses wrong arguments", () => {
  assert.throws(() => slugify(1), /^TypeError: .*"text" .* got 1/);
  assert.throws(() => slugify("", "_"), /^TypeError: .*"options"/);
  assert.throws(() => slugify("", { separator: 1 }), /^TypeError: .*"separator"/);
  assert.throws(() => slugify("", { ascii: 1 }), /^TypeError: .*"ascii"/);
});
