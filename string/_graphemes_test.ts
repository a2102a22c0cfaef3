import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { firstGraphemes } from "./_graphemes.ts";

const PIECES = [..."a é©\r\n\u0301\u200d\ufe0f👩🏽🇩🇪\u1100\u1161한क्ष\u0600日", "\ud83d", "👩‍👩‍👧"];

test("firstGraphemes() agrees with segmenting the text in one piece", () => {
  const segmenter = new Intl.Segmenter("en");
  const run = fc.tuple(fc.constantFrom(...PIECES), fc.constantFrom(1, 1, 1, 2, 3, 127, 254, 300));
  fc.assert(fc.property(fc.array(run), fc.nat(20), (runs, limit) => {
    const text = runs.map(([piece, count]) => piece.repeat(count)).join("");
    const expected = Array.from(segmenter.segment(text), ({ segment }) => segment);
    assert.deepEqual(firstGraphemes(text, Infinity), expected);
    assert.deepEqual(firstGraphemes(text, limit), expected.slice(0, limit));
  }));
});

test("firstGraphemes() keeps an emoji whole wherever a window ends", () => {
  for (let count = 245; count < 260; count++) {
    assert.equal(firstGraphemes(`${"日".repeat(count)}👩‍👩‍👧!`, Infinity)[count], "👩‍👩‍👧");
  }
});

test("firstGraphemes() gets through a megabyte, and past one huge grapheme", () => {
  const text = `e${"\u0301".repeat(270_000)}${"日".repeat(200_000)}`;
  assert.equal(firstGraphemes(text, Infinity).length, 200_001);
});
