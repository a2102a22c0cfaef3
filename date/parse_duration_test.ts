import assert from "node:assert/strict";
import { test } from "node:test";
import { ParseError } from "../errors/parse_error.ts";
import { fc } from "../tests/support/property.ts";
import { formatDuration } from "./format_duration.ts";
import { parseDuration } from "./parse_duration.ts";

const DAY = 86_400_000;

test("parseDuration() reads what people write", () => {
  const cases = {
    "90s": 90_000,
    "1h 30m": 5_400_000,
    "1H30M": 5_400_000,
    "2 days": 2 * DAY,
    " 1.5 Hours\n": 5_400_000,
    "1.1s": 1100,
    "1.005s": 1005,
    ".5s": 500,
    "0.25ms": 0.25,
    "+3 mins, 2 secs": 182_000,
    "1 yr, 1 wk, and 2 hrs": 372 * DAY + 7_200_000,
    "7 millis": 7,
    "7 msecs": 7,
    "5\u00a0s": 5000,
    "-1m 30s": -90_000,
    "\u22121s": -1000,
    "0": 0,
    "-0s": 0,
  };
  for (const [text, ms] of Object.entries(cases)) assert.equal(parseDuration(text), ms, text);
});

test("parseDuration() reads ISO 8601", () => {
  const cases = {
    "-PT2.25S": -2250,
    "PT1H30M": 5_400_000,
    "P1Y2W3D": 382 * DAY,
    "pt0,5s": 500,
    "P0Y0M1DT1M": DAY + 60_000,
    "PT36H": 1.5 * DAY,
  };
  for (const [text, ms] of Object.entries(cases)) assert.equal(parseDuration(text), ms, text);
});

test("parseDuration() refuses what could be misread, and says where and why", () => {
  const cases = [
    ["", 1, /a number/],
    ["90", 3, /a unit/],
    ["1h 30", 6, /a unit/],
    ["1,5h", 2, /a unit/],
    ["2 months", 3, /differ in length/],
    ["P1M", 3, /differ in length/],
    ["1M", 2, /could be months/],
    ["5m 20m", 6, /minutes are given twice/],
    ["1h -5m", 4, /a number/],
    ["1h,", 4, /a number/],
    ["1e3s", 2, /got "e"/],
    ["1 constructor", 3, /a unit/],
    ["P", 2, /a number/],
    ["P1DT", 5, /a number/],
    ["P1H", 3, /ISO 8601/],
    ["PT1S1M", 6, /ISO 8601/],
    ["PT1", 4, /ISO 8601/],
    ["999999y", 1, /too long/],
  ];
  for (const [text, column, message] of cases) {
    assert.throws(
      () => parseDuration(text),
      { name: "ParseError", line: 1, column, message },
      text,
    );
  }
  assert.throws(() => parseDuration("1h\r\n  x"), { line: 2, column: 3 });
  assert.throws(() => parseDuration(90), TypeError);
});

test("parseDuration() reads back whatever formatDuration() writes", () => {
  const options = fc.record({
    style: fc.constantFrom("micro", "short", "long", "verbose"),
    units: fc.constantFrom("full", "brief", "min"),
    largestUnit: fc.constantFrom("year", "week", "day", "hour", "minute", "second", "millisecond"),
  });
  fc.assert(fc.property(fc.oneof(fc.integer(), fc.maxSafeInteger()), options, (ms, options) => {
    assert.equal(parseDuration(formatDuration(ms, options)), ms);
  }));
});

test("parseDuration() reads back a rounded duration to within half a unit", () => {
  const units = Object.entries({
    second: 1000,
    hour: 3_600_000,
    day: DAY,
    week: 7 * DAY,
    year: 365 * DAY,
  });
  const durations = fc.integer({ min: -1e12, max: 1e12 });
  fc.assert(fc.property(durations, fc.constantFrom(...units), (ms, [smallestUnit, size]) => {
    assert.ok(Math.abs(parseDuration(formatDuration(ms, { smallestUnit })) - ms) <= size / 2);
  }));
});

test("parseDuration() gives a finite number or a ParseError for any text", () => {
  const unit = fc.constantFrom(..."019.,-+ PTMSDhmsy", "and ", "ms");
  fc.assert(fc.property(fc.string({ unit, maxLength: 6 }), (text) => {
    try {
      assert.ok(Number.isFinite(parseDuration(text)));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    }
  }));
});

test("parseDuration() gets through megabytes of text", () => {
  for (const start of ["", "1", "1.", "1s", "1s,", "1s and", "P", "PT1."]) {
    for (const filler of "1 s") {
      assert.throws(() => parseDuration(`${start}${filler.repeat(1e6)}!`), ParseError);
    }
  }
});
