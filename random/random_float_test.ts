import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { assertUniform } from "../tests/support/uniform.ts";
import { randomFloat } from "./random_float.ts";
import { seededRandom } from "./seeded_random.ts";

test("randomFloat() gives the released results for a seed", () => {
  const random = seededRandom("golden");
  assert.deepEqual(
    Array.from({ length: 3 }, () => randomFloat(-5, 10, { random })),
    [-4.582586769725256, 4.904707264237352, -1.5336674245622928],
  );
});

test("randomFloat() stays under max, despite rounding and overflow", () => {
  const bound = fc.double({ noNaN: true, noDefaultInfinity: true });
  const fraction = fc.double({ min: 0, max: 1, maxExcluded: true, noNaN: true });
  fc.assert(fc.property(bound, bound, fraction, (min, max, value) => {
    fc.pre(min < max);
    const result = randomFloat(min, max, { random: () => value });
    return result >= min && result < max;
  }));
  assert.equal(randomFloat(1, 2, { random: () => 1 - 2 ** -53 }), 1);
  assert.equal(randomFloat(-Number.MAX_VALUE, Number.MAX_VALUE, { random: () => 0.5 }), 0);
  assert.equal(randomFloat(3, 3), 3);
});

test("randomFloat() is even without a seed", () => {
  assertUniform(Array.from({ length: 5000 }, () => Math.floor(randomFloat(-5, 5))), 10);
});

test("randomFloat() refuses bad bounds", () => {
  assert.throws(() => randomFloat(NaN, 1), /^RangeError: .*"min"/);
  assert.throws(() => randomFloat(0, Infinity), /^RangeError: .*"max"/);
  assert.throws(() => randomFloat(1, 0), /^RangeError: .*at least "min"/);
});
