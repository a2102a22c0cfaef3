import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { mean } from "./mean.ts";

test("mean() handles no numbers, NaN, infinities and a sum that overflows", () => {
  assert.deepEqual([[], [1, NaN], [1, Infinity], [-Infinity, Infinity]].map(mean), [
    NaN,
    NaN,
    Infinity,
    NaN,
  ]);
  assert.equal(mean([Number.MAX_VALUE, Number.MAX_VALUE]), Number.MAX_VALUE);
  assert.equal(mean([1, 2].values()), 1.5);
  assert.equal(mean(Array.from({ length: 1e6 }, (_, n) => n)), 499_999.5);
  assert.throws(() => mean([1, null]), /^TypeError: .*"numbers\[1\]" .* got null/);
});

test("mean() agrees with es-toolkit", () => {
  fc.assert(
    fc.property(
      fc.array(fc.float()),
      (numbers) => assert.equal(mean(numbers), toolkit.mean(numbers)),
    ),
  );
});
