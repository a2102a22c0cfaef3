import assert from "node:assert/strict";
import { test } from "node:test";
import { binarySearch, maxBy, minBy, sortBy } from "../array/mod.ts";
import { compareBy, compareValues } from "./mod.ts";

const { Temporal } = globalThis;
const skip = !Temporal && "this runtime has no Temporal";

test("the values of each Temporal type are ordered wherever values are", { skip }, () => {
  const ascending = {
    Instant: ["1969-01-01T00:00Z", "2025-01-01T00:00Z", "2025-01-01T00:00:00.000000001Z"],
    ZonedDateTime: ["2025-01-01T09:00[Asia/Tokyo]", "2025-01-01T01:00[UTC]", "2026-01-01[UTC]"],
    PlainDate: ["-000001-01-01", "2025-02-01", "+010000-01-01"],
    PlainDateTime: ["2025-01-01T09:00", "2025-01-01T10:00", "2025-01-02T00:00"],
    PlainTime: ["09:00", "10:00", "23:59"],
    PlainYearMonth: ["2024-12", "2025-01", "2025-10"],
    PlainMonthDay: ["01-31", "02-01", "12-01"],
    Duration: ["PT59M", "PT1H", "PT100M"],
  };
  for (const [type, texts] of Object.entries(ascending)) {
    const [a, b, c] = texts.map((text, id) => ({ id, at: Temporal[type].from(text) }));
    const ids = (rows) => rows.map(({ id }) => id);
    assert.deepEqual(ids(sortBy([b, c, a], "at")), [0, 1, 2], type);
    assert.deepEqual(ids([b, c, a].sort(compareBy((row) => [row.at]))), [0, 1, 2], type);
    assert.deepEqual(ids([minBy([b, c, a], "at"), maxBy([b, c, a], "at")]), [0, 2], type);
    assert.equal(binarySearch([a, b, c], Temporal[type].from(texts[1]), { by: "at" }), 1, type);
  }
});

test("points in time are ordered together, before the other Temporal types", { skip }, () => {
  const ascending = [
    new Date(0),
    new Temporal.Instant(1n),
    new Temporal.ZonedDateTime(2n, "UTC"),
    new Date(1),
    new Date(NaN),
    Temporal.PlainDate.from("1900-01-01"),
    Temporal.PlainTime.from("00:00"),
    [],
  ];
  for (const [i, a] of ascending.entries()) {
    for (const [j, b] of ascending.entries()) assert.equal(compareValues(a, b), Math.sign(i - j));
  }
  const [month, days] = ["P1M", "P30D"].map((text) => Temporal.Duration.from(text));
  assert.throws(() => compareValues(month, days), RangeError);
});
