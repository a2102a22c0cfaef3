import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { mapSettled } from "./map_settled.ts";

test("mapSettled() agrees with Promise.allSettled", async () => {
  const fn = async (ticks) => {
    for (let tick = 0; tick < ticks; tick++) await null;
    if (ticks % 3 === 0) throw ticks;
    return ticks;
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(12)), fc.nat(4), async (items, extra) => {
    const outcomes = await mapSettled(items, fn, { concurrency: 1 + extra });
    assert.deepEqual(outcomes, await Promise.allSettled(items.map(fn)));
  }));
});

test("mapSettled() goes on after a timeout, which aborts that call alone", async () => {
  const fn = (n, _, signal) => n === 1 ? new Promise(() => {}) : Promise.resolve(signal);
  const [first, second, third] = await mapSettled([0, 1, 2], fn, { concurrency: 1, timeout: 5 });
  assert.equal(second.reason.name, "TimeoutError");
  assert.deepEqual([first.value.aborted, third.value.aborted], [false, false]);
});
