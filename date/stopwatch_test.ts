import assert from "node:assert/strict";
import { test } from "node:test";
import { Stopwatch } from "./stopwatch.ts";

function spin(ms) {
  const end = performance.now() + ms + 0.01;
  while (performance.now() < end);
}

test("Stopwatch runs until it is stopped, and then stays put", () => {
  const watch = new Stopwatch();
  spin(2);
  assert.ok(watch.running && watch.elapsed >= 2);
  const total = watch.stop();
  spin(1);
  assert.deepEqual([watch.running, watch.elapsed, watch.stop(), watch.lap().elapsed], [
    false,
    total,
    total,
    total,
  ]);
});

test("Stopwatch measures each lap from the one before", () => {
  const watch = new Stopwatch();
  spin(1);
  const first = watch.lap("first");
  spin(2);
  const second = watch.lap();
  assert.deepEqual(first, { label: "first", duration: first.elapsed, elapsed: first.elapsed });
  assert.ok(second.duration >= 2);
  assert.equal(second.duration, second.elapsed - first.elapsed);
  watch.laps.pop();
  assert.deepEqual(watch.laps, [first, second]);
  assert.throws(() => watch.lap(1), /"label"/);
});

test("Stopwatch ignores the system's clock", () => {
  const { now } = Date;
  const watch = new Stopwatch();
  Date.now = () => 0;
  try {
    assert.ok(watch.elapsed >= 0);
  } finally {
    Date.now = now;
  }
});

test("Stopwatch.time() times a synchronous call synchronously", () => {
  const { result, elapsed } = Stopwatch.time(() => (spin(2), null));
  assert.equal(result, null);
  assert.ok(elapsed >= 2);
});

test("Stopwatch.time() times a promise until it resolves", async () => {
  const { result, elapsed } = await Stopwatch.time(() =>
    Promise.resolve().then(() => (spin(2), 7))
  );
  assert.equal(result, 7);
  assert.ok(elapsed >= 2);
});

test("Stopwatch.time() passes failures on", async () => {
  assert.throws(() => Stopwatch.time(() => JSON.parse("{")), SyntaxError);
  await assert.rejects(Stopwatch.time(() => Promise.reject(new Error("no"))), /no/);
  assert.throws(() => Stopwatch.time(5), /"fn"/);
});
