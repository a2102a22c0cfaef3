import assert from "node:assert/strict";
import { test } from "node:test";
import { Clock } from "./_clock.ts";

test("Clock never starts a lifetime late, and says at once that a time has passed", () => {
  const clock = new Clock();
  for (let count = 0; count < 20_000; count++) {
    assert.ok(clock.startOf(60_000) <= performance.now());
    const before = performance.now();
    assert.ok(clock.hasPassed(before) && clock.startOf(5) >= before);
    assert.ok(!clock.hasPassed(before + 3_600_000));
  }
});

test("Clock goes on while the date stands still", () => {
  const [clock, { now }] = [new Clock(), Date];
  Date.now = () => 0;
  try {
    clock.startOf(60_000);
    const later = performance.now() + 3;
    while (performance.now() < later);
    assert.ok(clock.startOf(60_000) >= later);
  } finally {
    Date.now = now;
  }
});
