import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { seededRandom } from "./seeded_random.ts";
import { weightedSample } from "./weighted_sample.ts";

const itself = (weight) => weight;

test("weightedSample() gives the same picks for a seed in every release", () => {
  const random = seededRandom("golden");
  assert.deepEqual(Array.from({ length: 8 }, () => weightedSample([1, 2, 3], itself, { random })), [
    1,
    3,
    2,
    1,
    3,
    2,
    3,
    1,
  ]);
});

test("weightedSample() picks in proportion, whatever the size of the weights", () => {
  for (const unit of [1, Number.MIN_VALUE, 2 ** 1022]) {
    const counts = [0, 0, 0, 0, 0];
    for (let step = 0; step < 100; step++) {
      const weightOf = (_, index) => [0, 1, 0, 3, 0][index] * unit;
      counts[weightedSample([0, 1, 2, 3, 4], weightOf, { random: () => (step + 0.5) / 100 })]++;
    }
    assert.deepEqual(counts, [0, 25, 0, 75, 0]);
  }
  assertUniform(Array.from({ length: 3000 }, () => weightedSample([1, 2, 3], () => 0.1)), 3);
});

test("weightedSample() never picks a weight of 0, even at the ends of the range", () => {
  for (const fraction of [0, 1 - 2 ** -53]) {
    assert.equal(weightedSample([0, 0.1, 0], itself, { random: () => fraction }), 0.1);
  }
  assert.equal(weightedSample(new Array(1e6).fill(0).with(999_998, 5), itself), 5);
});

test("weightedSample() gives undefined for no items, and refuses wrong weights", () => {
  assert.equal(weightedSample([], itself), undefined);
  for (const weight of [-1, NaN, Infinity]) {
    assert.throws(
      () => weightedSample([1, weight], itself),
      /^RangeError: .*"weightOf" .* for items\[1\]/,
    );
  }
  assert.throws(() => weightedSample(["1"], itself), /^TypeError: .*"weightOf" .* got "1"/);
  assert.throws(() => weightedSample([0, 0], itself), /^RangeError: .*above 0/);
  assert.throws(() => weightedSample([], [1]), /^TypeError: .*"weightOf" must be a function/);
});
