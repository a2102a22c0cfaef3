import assert from "node:assert/strict";
import { test } from "node:test";
import { DateUtil } from "./date_util.ts";

const { duration, format_date_long, format_datetime_long, format_time_long, to_unit } = DateUtil;
const DAY = 86_400_000;

test("duration() measures what is left for each unit", () => {
  const report = duration(new Date(100 + 1.5 * DAY + 2500), new Date(100));
  assert.deepEqual([report.begin, report.end, report.delta], [100, 129_602_600, 129_602_500]);
  assert.deepEqual(report.in_millis, {
    millis: 500,
    seconds: 2500,
    minutes: 2500,
    hours: 43_202_500,
    days: 129_602_500,
    weeks: 129_602_500,
    years: 129_602_500,
  });
  assert.equal(report.raw.seconds, 2.5);
  assert.deepEqual(report.whole, {
    millis: 500,
    seconds: 2,
    minutes: 0,
    hours: 12,
    days: 1,
    weeks: 0,
    years: 0,
  });
});

test("duration() lists and writes the full, brief and minimal terms", () => {
  const { array, string } = duration(3_602_001, 0);
  assert.deepEqual(array.full.values, [0, 0, 0, 1, 0, 2, 1]);
  assert.deepEqual(array.brief.no_millis, {
    values: [1, 0, 2],
    short: ["1h", "0m", "2s"],
    long: ["1 hour", "0 minutes", "2 seconds"],
  });
  assert.deepEqual(array.min.units, ["hour", "second", "millisecond"]);
  assert.equal(string.full.micro, "0y0w0d1h0m2s1m");
  assert.equal(string.brief.short, "1h 0m 2s 1m");
  assert.equal(string.min.verbose, "1 hour, 2 seconds and 1 millisecond");
  assert.equal(string.min.no_millis.long, "1 hour 2 seconds");
});

test("duration() has 52 weeks to a year, no terms for no time, and keeps a sign", () => {
  assert.equal(duration(365 * DAY, 0).string.min.long, "1 year 1 day");
  assert.equal(duration(0, 0).string.brief.verbose, "");
  assert.deepEqual(duration(40, 0).array.brief.no_millis.values, []);
  assert.deepEqual(duration(0, 61_000).array.full.values, [0, 0, 0, 0, -1, -1, 0]);
  assert.equal(duration(2.75, 0.25).delta, 2.5);
});

test("duration() runs from the start of the program until now by default", () => {
  const before = Date.now();
  const { begin, end } = duration();
  assert.equal(begin, DateUtil.start_time);
  assert.ok(begin <= before && before <= end && end <= Date.now());
});

test("to_unit() uses the singular for 1 and -1 alone", () => {
  assert.deepEqual([-1, 0, 1, 1.5].map((n) => to_unit(n, "mile")), [
    "-1 mile",
    "0 miles",
    "1 mile",
    "1.5 miles",
  ]);
  assert.equal(to_unit(3, "foot", "feet"), "3 feet");
});

test("the long formats write UTC on a twelve-hour clock", () => {
  assert.equal(format_date_long("2022-01-01T01:00:00+03:00"), "Friday 31 December 2021");
  assert.equal(format_time_long(0), "12:00 AM GMT");
  assert.equal(format_time_long(DAY / 2 + 240_000), "12:04 PM GMT");
  assert.equal(format_datetime_long(new Date(DAY - 1)), "Thursday 1 January 1970 at 11:59 PM GMT");
  assert.match(format_datetime_long(), /^\w+day \d+ \w+ 2\d{3} at \d+:\d\d [AP]M GMT$/);
  assert.throws(() => format_date_long("soon"), /"date" must be a valid date, got "soon"/);
});

test("iso_8601_regexp() captures each part, and wants a time and a zone", () => {
  const pattern = DateUtil.iso_8601_regexp();
  assert.deepEqual(pattern.exec("1999-12-31T23:58:57.250-05:30").slice(1), [
    "1999-12-31",
    "1999",
    "12",
    "31",
    "23:58:57.250-05:30",
    "23",
    "58",
    "57.250",
    "57",
    "250",
    "-05:30",
  ]);
  assert.match("1999-12-31T23:58:57Z", pattern);
  for (const bad of ["1999-12-31", "1999-12-31T23:58:57", "1999-12-31 23:58:57Z"]) {
    assert.doesNotMatch(bad, pattern);
  }
});
