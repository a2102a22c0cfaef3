import assert from "node:assert/strict";
import { test } from "node:test";
import { retryDelayAfter } from "./backoff.ts";

const waits = (job) => [1, 2, 3, 5000].map((attempt) => retryDelayAfter(attempt, job));

test("retryDelayAfter() grows by the factor, up to maxDelay", () => {
  assert.deepEqual(waits({ retryDelay: 10 }), [10, 10, 10, 10]);
  assert.deepEqual(waits({ retryDelay: 10, backoff: {} }), [10, 20, 40, Infinity]);
  assert.deepEqual(waits({ retryDelay: 10, backoff: { factor: 3, maxDelay: 50 } }), [
    10,
    30,
    50,
    50,
  ]);
  assert.deepEqual(waits({ retryDelay: 0, backoff: {} }), [0, 0, 0, 0]);
});

test("retryDelayAfter() cuts at most the share that jitter gives", () => {
  const job = { retryDelay: 100, backoff: { jitter: 0.25 } };
  const found = Array.from({ length: 200 }, () => retryDelayAfter(2, job));
  assert.ok(found.every((wait) => wait >= 150 && wait <= 200));
  assert.ok(new Set(found).size > 1);
});
