import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { median } from "./median.ts";
import { percentile } from "./percentile.ts";

const upTo = (length) => Array.from({ length }, (_, index) => length - index);

test("percentile() lands on each whole rank, however the per cent rounds", () => {
  const numbers = upTo(1000);
  for (let rank = 1; rank <= 1000; rank++) assert.equal(percentile(numbers, rank / 10), rank);
  assert.equal(percentile(numbers, 0), 1);
  assert.equal(percentile(numbers, 0.11), 2);
  assert.equal(percentile(upTo(1e6), 99.99), 999_900);
  assert.deepEqual([percentile(upTo(100), 7), toolkit.percentile(upTo(100), 7)], [7, 8]);
});

test("percentile() interpolates when asked", () => {
  const options = { interpolate: true };
  assert.deepEqual([0, 25, 100].map((percent) => percentile([4, 1, 2, 3], percent, options)), [
    1,
    1.75,
    4,
  ]);
  fc.assert(fc.property(fc.array(fc.double()), (numbers) => {
    assert.equal(percentile(numbers, 50, options), median(numbers));
  }));
});

test("percentile() gives NaN without an order, and refuses wrong arguments", () => {
  assert.deepEqual([percentile([], 50), percentile([1, NaN], 0)], [NaN, NaN]);
  for (const percent of [-1, 101, NaN]) {
    assert.throws(() => percentile([], percent), /^RangeError: .*"percent"/);
  }
  assert.throws(() => percentile([], "50"), /^TypeError: .*"percent" .* got "50"/);
  assert.throws(() => percentile([], 50, { interpolate: 1 }), /^TypeError: .*"interpolate"/);
});

test("percentile() agrees with es-toolkit where its rounding is exact", () => {
  fc.assert(fc.property(fc.array(fc.integer()), fc.nat(32), (numbers, step) => {
    assert.equal(percentile(numbers, step * 3.125), toolkit.percentile(numbers, step * 3.125));
  }));
});
