import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { windowed } from "./windowed.ts";

test("windowed() gives short windows only when asked", () => {
  assert.deepEqual(windowed([1, 2, 3], 2), [[1, 2], [2, 3]]);
  assert.deepEqual(windowed([1, 2], 3), []);
  assert.deepEqual(windowed([1, 2], 3, { partial: true }), [[1, 2], [2]]);
  assert.deepEqual(windowed([], 1, { partial: true }), []);
});

test("windowed() refuses wrong arguments, and windows too large to build", () => {
  assert.throws(() => windowed([], 0), /^RangeError: .*"size" must be a positive integer, got 0/);
  assert.throws(() => windowed([], 1, { step: NaN }), /^RangeError: .*"step" .* got NaN/);
  assert.throws(() => windowed([], 1, 2), /^TypeError: .*"options" .* got 2/);
  assert.throws(() => windowed([], 1, { partial: "no" }), /^TypeError: .*"partial"/);
  assert.throws(() => windowed(new Array(1e6), 5e5), { name: "LimitError" });
});

test("windowed() agrees with es-toolkit", () => {
  const count = fc.integer({ min: 1, max: 5 });
  fc.assert(
    fc.property(fc.array(fc.nat()), count, count, fc.boolean(), (items, size, step, partial) => {
      assert.deepEqual(
        windowed(items, size, { step, partial }),
        toolkit.windowed(items, size, step, { partialWindows: partial }),
      );
    }),
  );
});
