import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { seededRandom } from "../../random/seeded_random.ts";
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
    ["15 2 * * *", "Australia/Lord_Howe", "2026-10-03T10:00Z", "2026-10-03T15:45"],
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

test("no day is lost at a clock change, wherever the search starts", async () => {
  const nextTick = await loadNextTick();
  const cases = [
    ["0 23 * * *", "Australia/Lord_Howe", "2027-04-03T23:00+11:00", "2027-04-04T23:00+10:30"],
    ["0 2 * * *", "Australia/Lord_Howe", "2027-10-02T02:00+10:30", "2027-10-03T02:30+11:00"],
    ["@daily", "Atlantic/Azores", "2027-10-30T00:00+00:00", "2027-10-31T00:00+00:00"],
    ["@daily", "Atlantic/Azores", "2027-10-31T00:00+00:00", "2027-11-01T00:00-01:00"],
    ["30 2 * * *", "Europe/Oslo", "2027-03-28T03:05+02:00", "2027-03-28T03:30+02:00"],
    ["30 2 28 3 *", "Europe/Oslo", "2026-07-01T00:00+02:00", "2027-03-28T03:30+02:00"],
    ["30 2 31 10 *", "Europe/Oslo", "2027-01-01T00:00+01:00", "2027-10-31T02:30+02:00"],
    ["0 0 29 2 *", "Asia/Kathmandu", "2028-03-01T00:00+05:45", "2032-02-29T00:00+05:45"],
  ];
  for (const [cron, timeZone, after, tick] of cases) {
    const actual = new Date(nextTick({ cron, timeZone }, Date.parse(after)));
    assert.deepEqual(actual, new Date(tick), `${cron} in ${timeZone} after ${after}`);
  }
});

const STEP = 15 * MINUTE;
const DAY = 1440 * MINUTE;

/** Reads the clocks of a zone. The result is the time that they show, written as UTC. */
function clockOf(timeZone) {
  const { format } = new Intl.DateTimeFormat("sv", {
    timeZone,
    dateStyle: "short",
    timeStyle: "medium",
  });
  return (time) => Date.parse(`${format(time).replace(" ", "T")}Z`);
}

/** The start of each day of a year on which the clocks change. */
function daysOfChange(clock, year) {
  const changes = (from, days) => clock(from + days * DAY) - clock(from) !== days * DAY;
  const found = [];
  for (let from = Date.UTC(year, 0); from < Date.UTC(year + 1, 0); from += 14 * DAY) {
    if (!changes(from, 14)) continue;
    for (let day = from; day < from + 14 * DAY; day += DAY) if (changes(day, 1)) found.push(day);
  }
  return found;
}

/** The model: looks at the clocks every quarter of an hour, and remembers what they have shown. */
function modelTicks(readings, minutes, hours) {
  const matches = (shown) =>
    minutes.includes(new Date(shown).getUTCMinutes()) &&
    hours.includes(new Date(shown).getUTCHours());
  if (hours.length === 24) return readings.filter(([, shown]) => matches(shown)).map(([t]) => t);
  const ticks = new Set();
  let latest = readings[0][1] - STEP;
  for (const [time, shown] of readings) {
    for (let skipped = latest + STEP; skipped < shown; skipped += STEP) {
      if (matches(skipped)) ticks.add(time + skipped - (latest + STEP));
    }
    if (shown > latest && matches(shown)) ticks.add(time);
    latest = Math.max(latest, shown);
  }
  return [...ticks].sort((a, b) => a - b);
}

test("ticks agree with a brute-force model around the clock changes of every time zone", async () => {
  const nextTick = await loadNextTick();
  const seed = process.env.PROPERTY_SEED ?? "ticks";
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const some = (values) => [...new Set(values.map(() => values[below(values.length)]))];
  const allHours = Array.from({ length: 24 }, (_, hour) => hour);
  let changes = 0;
  for (const timeZone of Intl.supportedValuesOf("timeZone")) {
    const clock = clockOf(timeZone);
    for (const day of daysOfChange(clock, 2027)) {
      changes++;
      const readings = [];
      for (let time = day - DAY; time < day + 3 * DAY; time += STEP) {
        readings.push([time, clock(time)]);
      }
      const [change, shown] = readings.find(([time, shown], i) =>
        i > 0 && shown - time !== readings[0][1] - readings[0][0]
      );
      const near = [22, 23, 0, 1].map((hour) => (new Date(shown).getUTCHours() + hour) % 24);
      for (const hours of [allHours, some(near), [near[below(4)]], [below(24)]]) {
        const minutes = some([0, 15, 30, 45]);
        const cron = `${minutes} ${hours} * * *`;
        const ticks = modelTicks(readings, minutes, hours);
        const onStep = change + (below(17) - 8) * STEP;
        for (const after of [change - below(DAY), onStep - 1, onStep, change + below(4 * STEP)]) {
          assert.equal(
            nextTick({ cron, timeZone }, after),
            ticks.find((tick) => tick > after),
            `"${cron}" in ${timeZone} after ${new Date(after).toISOString()}, seed ${seed}`,
          );
        }
      }
    }
  }
  assert.ok(changes > 200, `only ${changes} clock changes`);
});
