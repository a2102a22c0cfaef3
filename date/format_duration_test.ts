import assert from "node:assert/strict";
import { test } from "node:test";
import { formatDuration } from "./format_duration.ts";

test("formatDuration() writes each style", () => {
  const write = (style) => formatDuration(3_605_020, { style });
  assert.equal(write(undefined), "1h 5s 20ms");
  assert.equal(write("micro"), "1h5s20ms");
  assert.equal(write("long"), "1 hour 5 seconds 20 milliseconds");
  assert.equal(write("verbose"), "1 hour, 5 seconds and 20 milliseconds");
  assert.equal(formatDuration(1000, { style: "verbose" }), "1 second");
});

test("formatDuration() writes the zeros that are asked for", () => {
  assert.equal(formatDuration(3_605_000, { units: "full" }), "0y 0w 0d 1h 0m 5s 0ms");
  assert.equal(formatDuration(3_605_000, { units: "brief" }), "1h 0m 5s 0ms");
  const options = { units: "full", largestUnit: "hour", smallestUnit: "second" };
  assert.equal(formatDuration(5000, options), "0h 0m 5s");
});

test("formatDuration() carries what it rounds, and so never writes 60s", () => {
  assert.equal(formatDuration(299_800, { smallestUnit: "second" }), "5m");
  assert.equal(formatDuration(86_399_999, { smallestUnit: "minute" }), "1d");
  assert.equal(formatDuration(999.6), "1s");
});

test("formatDuration() keeps the sign, unless nothing is left of the duration", () => {
  assert.equal(formatDuration(-299_800, { smallestUnit: "second" }), "-5m");
  assert.equal(formatDuration(-90_000), "-1m 30s");
  assert.equal(formatDuration(-400, { smallestUnit: "second" }), "0s");
  assert.equal(formatDuration(-0, { units: "brief", style: "long" }), "0 milliseconds");
});

test("formatDuration() refuses bad arguments", () => {
  assert.throws(() => formatDuration(NaN), RangeError);
  assert.throws(() => formatDuration(1, null), /"options"/);
  assert.throws(() => formatDuration(1, { style: "tiny" }), /"style".*got "tiny"/);
  assert.throws(() => formatDuration(1, { units: "all" }), /"units".*got "all"/);
});
