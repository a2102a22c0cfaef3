import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { median } from "./median.ts";

test("median() sorts by size, and leaves its input alone", () => {
  const numbers = Float64Array.of(10, 9, 100);
  assert.equal(median(numbers), 10);
  assert.deepEqual([...numbers], [10, 9, 100]);
  assert.equal(median(Array.from({ length: 1e6 }, (_, n) => n * 7919 % 1e6)), 499_999.5);
});

test("median() handles no numbers, NaN and the extremes", () => {
  assert.deepEqual([[], [NaN, 1, 2], [1, 2, NaN], [1, Infinity], [Infinity]].map(median), [
    NaN,
    NaN,
    NaN,
    Infinity,
    Infinity,
  ]);
  assert.equal(median([Number.MAX_VALUE, Number.MAX_VALUE]), Number.MAX_VALUE);
  assert.throws(() => median(["1"]), /^TypeError: .*"numbers\[0\]" .* got "1"/);
});

test("median() agrees with es-toolkit", () => {
  fc.assert(fc.property(fc.array(fc.integer().map((n) => n / 10)), (numbers) => {
    assert.equal(median(numbers), toolkit.median(numbers));
  }));
});
