import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "../tests/support/child.ts";
import { fc } from "../tests/support/property.ts";
import { parseIso8601 } from "./parse_iso8601.ts";

test("parseIso8601() reads each form of date", () => {
  const cases = {
    "2024-02-29": "2024-02-29",
    "20240229": "2024-02-29",
    "2024-02": "2024-02-01",
    "2024-060": "2024-02-29",
    "2024366": "2024-12-31",
    "2024-W09-4": "2024-02-29",
    "2020W537": "2021-01-03",
    "2025-W01": "2024-12-30",
    "0001-01-01": "0001-01-01",
    "2000-02-29": "2000-02-29",
    "-000001-12-31": "-000001-12-31",
  };
  for (const [text, day] of Object.entries(cases)) {
    assert.equal(parseIso8601(text).toISOString(), `${day}T00:00:00.000Z`, text);
  }
});

test("parseIso8601() reads each form of time", () => {
  const cases = {
    "T13:45:10.5Z": "01T13:45:10.500",
    "t134510,25z": "01T13:45:10.250",
    " 13:45+05:30": "01T08:15:00.000",
    "T13-0130": "01T14:30:00.000",
    "T13.5+01": "01T12:30:00.000",
    "T13:45.5Z": "01T13:45:30.000",
    "T24:00:00Z": "02T00:00:00.000",
    "T23:59:60Z": "01T23:59:59.000",
    "T15:59:60-08:00": "01T23:59:59.000",
    "T00:00:00.99999999999999999999Z": "01T00:00:00.999",
  };
  for (const [time, expected] of Object.entries(cases)) {
    assert.equal(parseIso8601(`2024-03-01${time}`).toISOString(), `2024-03-${expected}Z`, time);
  }
});

test("parseIso8601() refuses days and times that do not exist", () => {
  assert.throws(() => parseIso8601("2024-02-30"), {
    name: "ParseError",
    message: 'Cannot parse the date "2024-02-30": month 2 of 2024 has no day 30 (line 1, column 6)',
  });
  const dates = [
    "1900-02-29",
    "2024-13-01",
    "2024-00-01",
    "2024-04-00",
    "2023-366",
    "2023-000",
    "2024-W53-1",
    "2024-W00",
    "2024-W01-8",
    "-000000-01-01",
    "+275760-09-14",
    "+999999-01-01",
  ];
  const times = [
    "25:00",
    "24:01",
    "24:00:00.1",
    "10:60",
    "10:00:60Z",
    "10:00+24:00",
    "10:00+01:60",
  ];
  for (const text of [...dates, ...times.map((time) => `2024-01-01T${time}`)]) {
    assert.throws(() => parseIso8601(text), { name: "ParseError" }, text);
  }
});

test("parseIso8601() refuses other formats", () => {
  const texts = [
    "",
    "2024",
    "202402",
    "2024-0229",
    "2024-2-9",
    "1/2/2024",
    "2024-02T10:00",
    " 2024-01-01",
    "2024-01-01T",
    "2024-01-01Z",
    "2024-01-01T10:0000",
    "2024-01-01T10:00Z\n",
    "2024-01-01\n",
  ];
  for (const text of texts) assert.throws(() => parseIso8601(text), { name: "ParseError" }, text);
  assert.throws(() => parseIso8601(new Date()), TypeError);
  assert.throws(() => parseIso8601("2024-01-01", { defaultZone: "CET" }), /"defaultZone"/);
});

test("parseIso8601() takes text without an offset as Date does, unless told otherwise", async () => {
  const { stdout, stderr } = await runScript(
    `
    import { parseIso8601 } from "@/date/parse_iso8601.ts";
    for (const defaultZone of [undefined, "utc", "local"]) {
      const texts = ["2024-07-01", "2024-01-01T00:00", "2024-07-01T00:00Z"];
      console.log(texts.map((text) => parseIso8601(text, { defaultZone }).getUTCHours()).join());
    }`,
    { env: { TZ: "America/New_York" } },
  );
  assert.equal(stdout, "0,5,0\n0,0,0\n4,5,0\n", stderr);
});

test("parseIso8601() reads back every date that toISOString() writes", () => {
  fc.assert(fc.property(fc.date({ noInvalidDate: true }), (date) => {
    assert.deepEqual(parseIso8601(date.toISOString()), date);
  }));
});
