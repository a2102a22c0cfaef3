import assert from "node:assert/strict";
import { test } from "node:test";
import { generateUuid } from "./generate_uuid.ts";

test("generateUuid() makes distinct ids of the version asked for, 4 by default", () => {
  for (const version of [undefined, 1, 4, 7]) {
    const ids = new Set(Array.from({ length: 500 }, () => generateUuid({ version })));
    assert.equal(ids.size, 500);
    const shape = new RegExp(
      `^[\\da-f]{8}-[\\da-f]{4}-${version ?? 4}[\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$`,
    );
    for (const id of ids) assert.match(id, shape);
  }
});

test("generateUuid() keeps version 7 increasing within a millisecond, and when the clock goes back", () => {
  const { now } = Date;
  const time = now();
  const ids = [];
  try {
    for (const frozen of [time, time - 60_000]) {
      Date.now = () => frozen;
      for (let i = 0; i < 1000; i++) ids.push(generateUuid({ version: 7 }));
    }
  } finally {
    Date.now = now;
  }
  for (let i = 1; i < ids.length; i++) assert.ok(ids[i - 1] < ids[i]);
  assert.equal(parseInt(ids[999].replace("-", "").slice(0, 12), 16), time);
});

test("generateUuid() refuses other versions", () => {
  assert.throws(() => generateUuid({ version: 5 }), {
    name: "RangeError",
    message: /1, 4, 7, got 5/,
  });
  assert.throws(() => generateUuid({ version: "4" }), TypeError);
  assert.throws(() => generateUuid(7), /"options"/);
});
