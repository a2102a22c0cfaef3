import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { assertUniform } from "../tests/support/uniform.ts";
import { randomInt } from "./random_int.ts";
import { sampleSize } from "./sample_size.ts";
import { seededRandom } from "./seeded_random.ts";

const upTo = (length) => Array.from({ length }, (_, index) => index);

test("sampleSize() gives the same picks for a seed in every release", () => {
  assert.deepEqual(sampleSize(upTo(10), 4, { random: seededRandom("golden") }), [0, 6, 3, 2]);
});

test("sampleSize() makes the swaps that it documents, for few picks and for many", () => {
  fc.assert(fc.property(fc.nat(400), fc.nat(12), fc.string(), (length, count, seed) => {
    const items = upTo(length);
    const picked = sampleSize(Object.freeze([...items]), count, { random: seededRandom(seed) });
    const random = seededRandom(seed);
    for (let index = 0; index < Math.min(count, length); index++) {
      const other = randomInt(index, length - 1, { random });
      [items[index], items[other]] = [items[other], items[index]];
    }
    assert.deepEqual(picked, items.slice(0, count));
  }));
  const lastEachTime = { random: () => 0.9999 };
  assert.deepEqual(sampleSize(upTo(200), 3, lastEachTime), [199, 0, 1]);
});

test("sampleSize() makes every choice and order equally likely", () => {
  assertUniform(Array.from({ length: 12_000 }, () => sampleSize([1, 2, 3, 4], 2).join()), 12);
});

test("sampleSize() picks as many different items as es-toolkit does", () => {
  fc.assert(fc.property(fc.nat(50), fc.nat(50), fc.string(), (count, more, seed) => {
    const items = upTo(count + more);
    const kinds = (picked) => new Set(picked.filter((item) => items.includes(item))).size;
    assert.equal(
      kinds(sampleSize(items, count, { random: seededRandom(seed) })),
      kinds(toolkit.sampleSize(items, count)),
    );
  }));
});

test("sampleSize() gives all of too few items, and refuses wrong arguments", () => {
  assert.deepEqual(sampleSize([], 3), []);
  assert.deepEqual(sampleSize([NaN], 3), [NaN]);
  assert.equal(new Set(sampleSize(upTo(1e6), Infinity)).size, 1e6);
  for (const count of [-1, 1.5, NaN]) {
    assert.throws(() => sampleSize([], count), /^RangeError: .*"count"/);
  }
  assert.throws(() => sampleSize("ab", 1), /^TypeError: .*"items"/);
});
