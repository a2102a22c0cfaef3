import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { RateWindow } from "./rate_window.ts";

test("RateWindow allows a start exactly when the last few are old enough", () => {
  const gaps = fc.array(fc.nat(15), { maxLength: 80, size: "max" });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5 }), fc.nat(40), gaps, (count, interval, gaps) => {
      const window = new RateWindow(count, interval);
      const starts = [];
      let now = 0;
      for (const gap of gaps) {
        now += gap;
        const expected = Math.max(0, (starts.at(-count) ?? -Infinity) + interval - now);
        assert.equal(window.wait(now), expected);
        if (expected > 0) continue;
        window.record(now);
        starts.push(now);
      }
    }),
  );
});

test("RateWindow waits no longer than its interval after the clock is put back", () => {
  const window = new RateWindow(2, 100);
  window.record(3_600_000);
  window.record(3_600_040);
  assert.deepEqual([0, 59, 60].map((now) => window.wait(now)), [60, 1, 0]);
});
