import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { seededRandom } from "./seeded_random.ts";

test("seededRandom() gives the released sequences", () => {
  const cases = [
    ["", 0.5122687409574032, 0.43437798234319713, 0.05363066790036797],
    ["42", 0.22224062636975217, 0.491391882394432, 0.6466562118236808],
    [42, 0.22224062636975217, 0.491391882394432, 0.6466562118236808],
    [42n, 0.22224062636975217, 0.491391882394432, 0.6466562118236808],
    ["haversack", 0.231649535430704, 0.6902423655904121, 0.4976236156476188],
    ["é日本🎲", 0.09259673719532469, 0.06929818552447231, 0.007833987398729647],
  ];
  for (const [seed, ...expected] of cases) {
    const numbers = Array.from({ length: 1000 }, seededRandom(seed));
    assert.deepEqual([numbers[0], numbers[1], numbers[999]], expected);
  }
});

test("seededRandom() is even along a sequence and across neighbouring seeds", () => {
  const random = seededRandom(1);
  assertUniform(Array.from({ length: 20_000 }, () => Math.floor(random() * 50)), 50);
  const firsts = Array.from({ length: 5000 }, (_, seed) => Math.floor(seededRandom(seed)() * 50));
  assertUniform(firsts, 50);
});

test("seededRandom() refuses a seed that has no text of its own", () => {
  for (const seed of [undefined, null, {}]) assert.throws(() => seededRandom(seed), TypeError);
  assert.throws(() => seededRandom(NaN), /^RangeError: .*"seed" .* got NaN$/);
});
