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

test("slugify() with ascii drops no Latin letter", () => {
  const slugs = { "Gəncə": "gence", "Ɛʋɛ Ɗan Ƙasa": "eve-dan-kasa", "Oʻzbekiston": "ozbekiston" };
  for (const [text, slug] of Object.entries(slugs)) {
    assert.equal(slugify(text, { ascii: true }), slug);
  }
  const dropped = [];
  for (let code = 0; code < 0x1e000; code++) {
    const letter = String.fromCodePoint(code);
    // Modifier letters include signs for length and tone, which have no spelling.
    if (!/(?=\p{sc=Latin})[\p{Lu}\p{Ll}\p{Lt}\p{Lo}]/u.test(letter)) continue;
    if (!/^a[a-z][a-z-]*a$/.test(slugify(`a${letter}a`, { ascii: true }))) {
      dropped.push(letter);
    }
  }
  assert.deepEqual(dropped, []);
  assert.equal(slugify("Gəncə"), "gəncə");
});

test("slugify() sorts a long run of marks in short pieces, which takes linear time", () => {
  // Sorting the whole run would put every mark below the letter before every mark above it.
  const piece = "\u0316".repeat(15) + "\u0301".repeat(15);
  assert.equal(slugify(`東${"\u0301\u0316".repeat(60_000)}`), `東${piece.repeat(4000)}`);
});
