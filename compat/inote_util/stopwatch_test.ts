import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeDate } from "../../tests/support/fake_clock.ts";
import { Stopwatch } from "./stopwatch.ts";

const { start, time } = Stopwatch;

test("stop() completes the timer, and takes its methods away", () => {
  using clock = fakeDate();
  const data = { job: "sync" };
  const timer = start(data);
  const { stop } = timer;
  clock.time += 2;
  assert.equal(stop(), timer);
  assert.ok(timer.start_time instanceof Date && timer.elapsed_time === 2);
  assert.equal(timer.elapsed_time, timer.finish_time - timer.start_time);
  assert.deepEqual(Object.keys(timer), [
    "job",
    "start_time",
    "finish_time",
    "elapsed_time",
  ]);
  assert.deepEqual(data, { job: "sync" });
});

test("laps follow one another without a gap, and stop() adds the last", () => {
  using clock = fakeDate();
  const timer = start();
  for (const label of ["load", "save"]) {
    clock.time += 2;
    assert.equal(timer.lap(label), timer);
  }
  const { laps, start_time, finish_time } = timer.stop();
  assert.deepEqual(laps.map((lap) => lap.label), ["load", "save", undefined]);
  let reached = start_time;
  for (const lap of laps) {
    assert.deepEqual(lap.lap_start_time, reached);
    assert.equal(lap.lap_time, lap.lap_finish_time - reached);
    reached = lap.lap_finish_time;
    assert.equal(lap.lap_elapsed_time, reached - start_time);
  }
  assert.deepEqual(reached, finish_time);
});

test("a timer has no laps until its first", () => {
  assert.deepEqual([start(), start().stop(), time(() => {})].map((t) => "laps" in t), [
    false,
    false,
    false,
  ]);
  assert.equal(start().lap().laps.length, 1);
});

test("time() measures a call, with or without data", () => {
  using clock = fakeDate();
  const letTimePass = () => clock.time += 2;
  assert.equal(time(letTimePass).elapsed_time, 2);
  assert.equal(time(null, letTimePass).elapsed_time, 2);
  assert.equal(time({ job: "sync" }, letTimePass).job, "sync");
  assert.throws(() => time(() => JSON.parse("{")), SyntaxError);
  assert.throws(() => time({}), /"fn" must be a function/);
});
