import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { round } from "./round.ts";

test("round() rounds as written, halves away from zero", () => {
  const cases = [
    [4.015, 2, 4.02],
    [1.005, 2, 1.01],
    [-1.005, 2, -1.01],
    [123456, -5, 100000],
    [50, -2, 100],
    [49, -3, 0],
    [-2.5, undefined, -3],
    [9.995, 2, 10],
    [0.49999999999999994, 0, 0],
    [0.1 + 0.2, 16, 0.3],
    [1.5e-7, 7, 2e-7],
    [1.25e21, -20, 1.3e21],
    [5e-324, 400, 5e-324],
    [Number.MAX_VALUE, 2, Number.MAX_VALUE],
    [7, -1e30, 0],
    [-0.4, 0, 0],
    [-0, 0, 0],
    [NaN, 1, NaN],
    [-Infinity, 1, -Infinity],
  ];
  for (const [value, digits, result] of cases) assert.equal(round(value, digits), result);
});

test("round() agrees with exact decimal arithmetic", () => {
  // Up to 15 figures survive the conversion to binary. Many end in or near a half.
  const tails = fc.constantFrom("", "5", "50001", "49999", "499", "501");
  const numerals = fc.oneof(
    fc.bigInt(0n, 10n ** 15n - 1n),
    fc.tuple(fc.nat(), tails).map(([head, tail]) => BigInt(head + tail)),
  );
  const places = fc.integer({ min: -10, max: 25 });
  fc.assert(fc.property(numerals, places, fc.constantFrom("", "-"), (units, places, sign) => {
    for (let dropped = 0; dropped <= 17; dropped++) {
      const unit = 10n ** BigInt(dropped);
      const exact = (2n * units + unit) / (2n * unit) * unit;
      const value = Number(`${sign}${units}e${-places}`);
      assert.equal(round(value, places - dropped), Number(`${sign}${exact}e${-places}`) + 0);
    }
  }));
});

test("round() refuses bad arguments", () => {
  assert.throws(() => round("1"), { name: "TypeError", message: /"value" .* got "1"/ });
  assert.throws(() => round(1, 0.5), { name: "RangeError", message: /"digits" .* got 0.5/ });
});
