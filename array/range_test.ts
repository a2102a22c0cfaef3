import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { range } from "./range.ts";

test("range() counts up or down, and stops short of the end", () => {
  assert.deepEqual(range(3), [0, 1, 2]);
  assert.deepEqual(range(-1, 4, 2), [-1, 1, 3]);
  assert.deepEqual(range(2, -1, -1), [2, 1, 0]);
  assert.deepEqual(range(2 ** 53 - 3, 2 ** 53 - 1), [2 ** 53 - 3, 2 ** 53 - 2]);
  for (const args of [[0], [-2], [5, 2], [2, 5, -1]]) assert.deepEqual(range(...args), []);
});

test("range() with a decimal step has as many numbers as exact arithmetic gives", () => {
  assert.equal(range(0, 2.1, 0.7).length, 3);
  const steps = fc.integer({ min: -99, max: 99 }).filter(Boolean);
  fc.assert(fc.property(fc.integer({ min: -999, max: 999 }), steps, (start, step) => {
    for (let count = 0; count < 30; count++) {
      const end = start + count * step;
      assert.equal(range(start / 100, end / 100, step / 100).length, count);
      assert.equal(range(start / 100, (end + step / 2) / 100, step / 100).length, count + 1);
    }
  }));
});

test("range() refuses what would never end", () => {
  assert.throws(() => range(0, 1, 0), { name: "RangeError", message: /"step"/ });
  assert.throws(() => range(Infinity), { name: "RangeError", message: /"end"/ });
  assert.throws(() => range("1", 2), { name: "TypeError", message: /"start"/ });
  assert.throws(() => range(1e9), { name: "LimitError", limit: 1e8 });
});
