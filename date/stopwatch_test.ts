import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeClock, fakeDate } from "../tests/support/fake_clock.ts";
import { Stopwatch } from "./stopwatch.ts";

test("Stopwatch runs until it is stopped, and then stays put", () => {
  using clock = fakeClock();
  const watch = new Stopwatch();
  clock.time += 2;
  assert.ok(watch.running && watch.elapsed === 2);
  const total = watch.stop();
  clock.time += 1;
  assert.deepEqual([watch.running, watch.elapsed, watch.stop(), watch.lap().elapsed], [
    false,
    total,
    total,
    total,
  ]);
});

test("Stopwatch measures each lap from the one before", () => {
  using clock = fakeClock();
  const watch = new Stopwatch();
  clock.time += 1;
  const first = watch.lap("first");
  clock.time += 2;
  const second = watch.lap();
  assert.deepEqual(first, { label: "first", duration: first.elapsed, elapsed: first.elapsed });
  assert.equal(second.duration, 2);
  assert.equal(second.duration, second.elapsed - first.elapsed);
  watch.laps.pop();
  assert.deepEqual(watch.laps, [first, second]);
  assert.throws(() => watch.lap(1), /"label"/);
});

test("Stopwatch ignores the system's clock", () => {
  using clock = fakeClock();
  using date = fakeDate();
  const watch = new Stopwatch();
  date.time -= 1000;
  clock.time += 2;
  assert.equal(watch.elapsed, 2);
});

test("Stopwatch.time() times a synchronous call synchronously", () => {
  using clock = fakeClock();
  const { result, elapsed } = Stopwatch.time(() => (clock.time += 2, null));
  assert.equal(result, null);
  assert.equal(elapsed, 2);
});

test("Stopwatch.time() times a promise until it resolves", async () => {
  using clock = fakeClock();
  const { result, elapsed } = await Stopwatch.time(() =>
    Promise.resolve().then(() => (clock.time += 2, 7))
  );
  assert.equal(result, 7);
  assert.equal(elapsed, 2);
});

test("Stopwatch.time() passes failures on", async () => {
  assert.throws(() => Stopwatch.time(() => JSON.parse("{")), SyntaxError);
  await assert.rejects(Stopwatch.time(() => Promise.reject(new Error("no"))), /no/);
  assert.throws(() => Stopwatch.time(5), /"fn"/);
});
