import assert from "node:assert/strict";
import { test } from "node:test";
import { loadNextTick } from "./ticks.ts";

const MINUTE = 60_000;

/** The ticks in a span, as workers find them that come at any moment, each with no memory. */
async function ticksWithin(cron, timeZone, from, hours) {
  const nextTick = await loadNextTick();
  const [start, ticks] = [Date.parse(from), new Set()];
  const end = start + hours * 60 * MINUTE;
  for (let now = start; now < end; now += 10 * MINUTE) {
    ticks.add(nextTick({ cron, timeZone }, now + ticks.size));
  }
  return [...ticks].filter((tick) => tick < end).map((tick) =>
    new Date(tick).toISOString().slice(0, 16)
  );
}

test("a time that daylight saving skips has one tick", async () => {
  const cases = [
    ["30 2 * * *", "America/New_York", "2026-03-08T00:00Z", "2026-03-08T07:30"],
    ["0 2 * * *", "Europe/Oslo", "2026-03-28T20:00Z", "2026-03-29T01:00"],
    ["0 0 * * *", "America/Santiago", "2026-09-05T20:00Z", "2026-09-06T04:00"],
    ["15 2 * * *", "Australia/Lord_Howe", "2026-10-03T10:00Z", "2026-10-03T16:15"],
  ];
  for (const [cron, zone, from, tick] of cases) {
    assert.deepEqual(await ticksWithin(cron, zone, from, 14), [tick], zone);
  }
});

test("a time that daylight saving repeats has one tick", async () => {
  const cases = [
    ["30 1 * * *", "America/New_York", "2026-11-01T00:00Z", "2026-11-01T05:30"],
    ["0 2 * * *", "Europe/Oslo", "2026-10-24T20:00Z", "2026-10-25T00:00"],
    ["30 23 * * *", "America/Santiago", "2026-04-04T20:00Z", "2026-04-05T02:30"],
    ["45 1 * * *", "Australia/Lord_Howe", "2026-04-04T10:00Z", "2026-04-04T14:45"],
  ];
  for (const [cron, zone, from, tick] of cases) {
    assert.deepEqual(await ticksWithin(cron, zone, from, 14), [tick], zone);
  }
});

test("an hourly schedule ticks once in each real hour, through either change", async () => {
  for (const from of ["2026-03-08T04:00Z", "2026-11-01T03:00Z"]) {
    assert.equal((await ticksWithin("30 * * * *", "America/New_York", from, 6)).length, 6);
  }
});

test("the ticks of an interval stay in step, however many are missed", async () => {
  const nextTick = await loadNextTick();
  assert.equal(nextTick({ every: 100 }, 1005), 1105);
  const after = [1005, 1104, 1105, 5000].map((now) => nextTick({ every: 100 }, now, 1005));
  assert.deepEqual(after, [1105, 1105, 1205, 5005]);
});
