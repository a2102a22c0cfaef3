import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { assertUniform } from "../tests/support/uniform.ts";
import { randomInt } from "./random_int.ts";
import { seededRandom } from "./seeded_random.ts";

function draws(count, min, max, random = seededRandom("golden")) {
  return Array.from({ length: count }, () => randomInt(min, max, { random }));
}

test("randomInt() gives the released results for a seed", () => {
  assert.deepEqual(draws(10, 1, 6), [1, 4, 2, 1, 6, 2, 6, 1, 2, 2]);
  assert.deepEqual(
    draws(6, 0, 2 ** 31),
    [119518411, 992519003, 312600416, 1412960999, 129473393, 1000035532],
  );
  assert.deepEqual(
    draws(4, -(2 ** 52), 2 ** 40),
    [-4252951351320246, -2422136415038404, -2406373110683930, -2493893960217163],
  );
});

test("randomInt() stays within any bounds", () => {
  const bound = fc.integer({ min: -(2 ** 52), max: 2 ** 52 - 1 });
  fc.assert(fc.property(bound, bound, (a, b) => {
    const [min, max] = a < b ? [a, b] : [b, a];
    return draws(5, min, max).every((n) => Number.isInteger(n) && n >= min && n <= max);
  }));
  assert.equal(randomInt(7, 7), 7);
});

test("randomInt() has no bias where a remainder or a product would have", () => {
  for (const size of [3, 3 * 2 ** 30, 3 * 2 ** 51]) {
    const secure = Array.from({ length: 6000 }, () => randomInt(0, size - 1));
    for (const values of [secure, draws(6000, 0, size - 1)]) {
      assertUniform(values.map((n) => n % 3), 3);
      assertUniform(values.map((n) => Math.floor(n / (size / 3))), 3);
    }
  }
});

test("randomInt() reaches both bounds with a constant source, and ends", () => {
  assert.deepEqual(draws(1, 1, 6, () => 0), [1]);
  assert.deepEqual(draws(1, 1, 6, () => 1 - 2 ** -53), [6]);
  assert.deepEqual(draws(1, 0, 2 ** 53 - 1, () => 1 - 2 ** -53), [2 ** 53 - 1]);
});

test("randomInt() refuses bad bounds and bad sources", () => {
  assert.throws(() => randomInt(0.5, 2), /^RangeError: .*"min" .* got 0.5$/);
  assert.throws(() => randomInt(5), /^TypeError: .*"max" .* got undefined$/);
  assert.throws(() => randomInt(2, 1), /^RangeError: .*at least "min" \(2\), got 1$/);
  assert.throws(() => randomInt(-1, 2 ** 53 - 1), /^RangeError: .*2\^53/);
  assert.throws(() => randomInt(1, 2, Math.random), /^TypeError: .*"options"/);
  assert.throws(() => randomInt(1, 2, { random: 7 }), /^TypeError: .*"random" .* got 7$/);
  for (const value of [1, -0.1, NaN, "0.5"]) {
    assert.throws(() => draws(1, 1, 2, () => value), /"random\(\)" must be at least 0 and less/);
  }
});
