import assert from "node:assert/strict";
import { test } from "node:test";
import { neverAborted, SignalPool } from "./signal_pool.ts";

test("SignalPool shares few signals among many calls, and aborts all that are on loan", () => {
  const pool = new SignalPool();
  const leases = Array.from({ length: 2000 }, () => pool.acquire(false));
  const { size } = new Set(leases.map(({ signal }) => signal));
  assert.ok(size > 1 && size < 20, `${size} signals`);
  pool.abort("stop");
  assert.ok(leases.every(({ signal }) => signal.reason === "stop"));
  assert.equal(pool.acquire(false).signal.aborted, false);
});

test("SignalPool leaves signals alone that have come back", () => {
  const pool = new SignalPool();
  const leases = Array.from({ length: 600 }, (_, index) => pool.acquire(index % 50 === 0));
  for (const lease of leases) pool.release(lease);
  pool.abort("stop");
  assert.ok(leases.every(({ signal }) => !signal.aborted));
});

test("neverAborted() moves on to new signals, so that forgotten listeners are let go", () => {
  const signals = Array.from({ length: 2000 }, neverAborted);
  assert.notEqual(signals[0], signals.at(-1));
  assert.ok(signals.every((signal) => signal instanceof AbortSignal && !signal.aborted));
});
