import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { splitDuration } from "./split_duration.ts";

const ZERO = { years: 0, weeks: 0, days: 0, hours: 0, minutes: 0, seconds: 0, milliseconds: 0 };
const DAY = 86_400_000;

test("splitDuration() counts each unit, with a year of 365 days", () => {
  assert.deepEqual(splitDuration(0), ZERO);
  assert.deepEqual(splitDuration(382 * DAY + 14_706_007), {
    years: 1,
    weeks: 2,
    days: 3,
    hours: 4,
    minutes: 5,
    seconds: 6,
    milliseconds: 7,
  });
  assert.deepEqual(splitDuration(364 * DAY), { ...ZERO, weeks: 52 });
});

test("splitDuration() signs every part of a negative duration, but never a zero", () => {
  assert.deepEqual(splitDuration(-61_000), { ...ZERO, minutes: -1, seconds: -1 });
  assert.deepEqual(splitDuration(-0.2), ZERO);
});

test("splitDuration() keeps to the given units, and rounds halves away from zero", () => {
  assert.deepEqual(splitDuration(400 * DAY, { largestUnit: "day" }), { ...ZERO, days: 400 });
  assert.deepEqual(splitDuration(-1500, { smallestUnit: "second" }), { ...ZERO, seconds: -2 });
  assert.deepEqual(splitDuration(365 * DAY - 1, { smallestUnit: "day" }), { ...ZERO, years: 1 });
  assert.deepEqual(splitDuration(365 * DAY, { smallestUnit: "week" }), { ...ZERO, years: 1 });
  assert.deepEqual(splitDuration(371 * DAY, { smallestUnit: "week" }), {
    ...ZERO,
    years: 1,
    weeks: 1,
  });
});

test("splitDuration() gives parts that add up to any safe integer", () => {
  fc.assert(fc.property(fc.maxSafeInteger(), (ms) => {
    const { years, weeks, days, hours, minutes, seconds, milliseconds } = splitDuration(ms);
    const wholeDays = years * 365 + weeks * 7 + days;
    assert.equal(
      (((wholeDays * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000 + milliseconds,
      ms,
    );
    assert.ok(Math.abs(days) < 7 && Math.abs(hours) < 24 && Math.abs(seconds) < 60);
  }));
});

test("splitDuration() refuses bad arguments", () => {
  for (const ms of [NaN, Infinity, 2 ** 53]) assert.throws(() => splitDuration(ms), RangeError);
  assert.throws(() => splitDuration("5"), { name: "TypeError", message: /"ms".*got "5"/ });
  assert.throws(() => splitDuration(1, { largestUnit: "month" }), /"largestUnit"/);
  assert.throws(
    () => splitDuration(1, { largestUnit: "hour", smallestUnit: "day" }),
    /"smallestUnit"/,
  );
});
