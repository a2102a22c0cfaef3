import assert from "node:assert/strict";
import { test } from "node:test";
import { fakeDate } from "../../tests/support/fake_clock.ts";
import { Stopwatch } from "./mod.ts";

const { start, time_sync, time_async } = Stopwatch;

function assertTook(timer, elapsed) {
  assert.ok(timer.start_time instanceof Date && timer.finish_time instanceof Date);
  assert.equal(timer.elapsed_time, timer.finish_time - timer.start_time);
  assert.equal(timer.elapsed_time, elapsed);
}

test("Stopwatch.start() measures until the first stop()", () => {
  using clock = fakeDate();
  const timer = start();
  assert.deepEqual([timer.finish_time, timer.elapsed_time], [undefined, undefined]);
  clock.time += 10;
  const { stop } = timer;
  assert.equal(stop(), timer);
  assertTook(timer, 10);
  const { elapsed_time } = timer;
  clock.time += 5;
  assert.equal(stop().elapsed_time, elapsed_time);
});

test("Stopwatch.time_sync() times one call", () => {
  using clock = fakeDate();
  const timer = time_sync(() => clock.time += 5);
  assertTook(timer, 5);
  assert.throws(() => time_sync(() => JSON.parse("")), SyntaxError);
});

test("Stopwatch.time_async() reports when the function calls back, once", async () => {
  using clock = fakeDate();
  const work = (done) => queueMicrotask(() => done(clock.time += 10));
  assertTook(await new Promise((report) => time_async(work, report)), 10);
  let reports = 0;
  time_async((done) => [done(), done()], () => reports++);
  assert.equal(reports, 1);
});

test("Stopwatch refuses what is not a function", () => {
  assert.throws(() => time_sync(), /"fn" must be a function/);
  assert.throws(() => time_async(assert.fail), /"callback" must be a function/);
});
