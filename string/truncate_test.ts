import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { truncate } from "./truncate.ts";

test("truncate() leaves text that fits", () => {
  assert.equal(truncate("abc", 3), "abc");
  assert.equal(truncate("abc", Infinity), "abc");
  assert.equal(truncate("👍🏽🇳🇴e\u0301", 3), "👍🏽🇳🇴e\u0301");
  assert.equal(truncate("", 0), "");
});

test("truncate() cuts after a whole word", () => {
  const cases = [
    ["red green blue", 10, "red green…"],
    ["red green blue", 9, "red…"],
    ["red, green", 6, "red…"],
    ["red:green-yellow", 13, "red:green…"],
    ["we don't know", 8, "we…"],
    ["costs $3.14 each", 10, "costs…"],
    ["tea (hot) please", 12, "tea (hot)…"],
    ['say "something"', 9, "say…"],
    ["один два три", 8, "один…"],
    ["Hi 日本語の長い文章", 8, "Hi 日本語の…"],
    ["ok 👍🏽👍🏽👍🏽👍🏽", 6, "ok 👍🏽👍🏽…"],
    ["unbreakable", 5, "unbr…"],
  ];
  for (const [text, width, result] of cases) assert.equal(truncate(text, width), result);
});

test("truncate() takes another marker, and can cut within a word", () => {
  assert.equal(truncate("red green blue", 9, { marker: "" }), "red green");
  assert.equal(truncate("red green blue", 9, { marker: "...", atWord: false }), "red gr...");
  assert.equal(truncate("abc", 1), "…");
});

test("truncate() leaves out a marker that is too wide", () => {
  assert.equal(truncate("abcdefgh", 3, { marker: "[more]" }), "abc");
  assert.equal(truncate("abc", 0), "");
});

test("truncate() never passes the width or splits a grapheme", () => {
  const segmenter = new Intl.Segmenter("en");
  const split = (text) => Array.from(segmenter.segment(text), ({ segment }) => segment);
  const texts = fc.string({ unit: fc.constantFrom(..."ab ,'\u0301\u200d👩🇩日\r\n") });
  fc.assert(fc.property(texts, texts, fc.nat(8), fc.boolean(), (text, marker, width, atWord) => {
    assert.ok(split(truncate(text, width, { marker, atWord })).length <= width);
    const kept = split(truncate(text, width, { marker: "", atWord }));
    assert.deepEqual(kept, split(text).slice(0, kept.length));
  }));
});

test("truncate() gets through a megabyte without a word end", () => {
  assert.equal(truncate("a".repeat(1e6), 999_999).length, 999_999);
});

test("truncate() refuses bad arguments", () => {
  assert.throws(() => truncate(null, 1), { name: "TypeError", message: /"text"/ });
  assert.throws(() => truncate("a", 1.5), { name: "RangeError", message: /"width" .* got 1.5/ });
  assert.throws(() => truncate("a", 1, "..."), { name: "TypeError", message: /"options"/ });
  assert.throws(() => truncate("a", 1, { marker: 1 }), { name: "TypeError", message: /"marker"/ });
});
