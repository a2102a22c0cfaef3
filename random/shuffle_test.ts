import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { seededRandom } from "./seeded_random.ts";
import { shuffle } from "./shuffle.ts";

test("shuffle() gives the released order for a seed, with the released number of draws", () => {
  const random = seededRandom("golden");
  const items = Object.freeze([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  assert.deepEqual(shuffle(items, { random }), [4, 2, 6, 3, 7, 8, 9, 1, 5, 0]);
  assert.equal(random(), 0.3250612282108939);
});

test("shuffle() makes every order equally likely", () => {
  assertUniform(Array.from({ length: 24_000 }, () => shuffle([1, 2, 3, 4]).join()), 24);
});

test("shuffle() copies even the shortest arrays, and refuses other values", () => {
  for (const items of [[], [1]]) {
    assert.deepEqual(shuffle(items), items);
    assert.notEqual(shuffle(items), items);
  }
  assert.throws(() => shuffle(null), /^TypeError: .*"items"/);
});
