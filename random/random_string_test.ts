import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { ALPHABETS } from "./alphabets.ts";
import { randomString } from "./random_string.ts";
import { seededRandom } from "./seeded_random.ts";

const ascii = (count) => String.fromCharCode(...Array(count).keys());

test("randomString() gives the released results for a seed", () => {
  const make = (length, alphabet) =>
    randomString(length, { alphabet, random: seededRandom("golden") });
  assert.equal(make(), "1eE4xKq1EKD9MFa7iLGkssyLEX1Vc69W");
  assert.equal(make(12, ALPHABETS.hex), "0a31f5d03532");
  assert.equal(make(8, "a🎲é𝒳"), "aéaa𝒳🎲𝒳a");
});

test("randomString() gives the exact length in code points, within and across batches", () => {
  for (const alphabet of ["x", "01", ascii(128), "äöü", "a🎲𝒳"]) {
    for (const length of [0, 1, 127, 4096, 4097, 40_000]) {
      const characters = [...randomString(length, { alphabet })];
      assert.equal(characters.length, length);
      assert.ok(characters.every((character) => alphabet.includes(character)));
    }
  }
});

test("randomString() has no bias, whatever the size of the alphabet", () => {
  const cjk = String.fromCodePoint(...Array.from({ length: 300 }, (_, index) => 0x4e00 + index));
  for (const alphabet of [ALPHABETS.alphanumeric, ALPHABETS.hex, ascii(86), ascii(127), cjk]) {
    assertUniform(randomString(100_000, { alphabet }), alphabet.length);
  }
});

test("randomString() never hands out the same text twice, with many alphabets in use", () => {
  const strings = Array.from({ length: 20_000 }, () => randomString());
  assert.equal(new Set(strings).size, 20_000);
  for (let round = 0; round < 200; round++) {
    const alphabet = `${round % 10}${ALPHABETS.letters[round % 7]}`;
    assert.match(randomString(9, { alphabet }), new RegExp(`^[${alphabet}]{9}$`));
  }
});

test("randomString() refuses a bad length or alphabet", () => {
  for (const length of [-1, 0.5, Infinity, 1e10]) {
    assert.throws(() => randomString(length), /^RangeError: .*"length"/);
  }
  for (const alphabet of ["", "aba", "🎲🎲", "a\ud83c", "a".repeat(1_000_000)]) {
    assert.throws(() => randomString(1, { alphabet }), /^RangeError: .*"alphabet"/);
  }
  for (const alphabet of [null, ["a"]]) {
    assert.throws(() => randomString(1, { alphabet }), /^TypeError: .*"alphabet"/);
  }
});
