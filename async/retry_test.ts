import assert from "node:assert/strict";
import { test } from "node:test";
import { retry } from "./retry.ts";

const fail = (attempt) => Promise.reject(new Error(`attempt ${attempt}`));

/** The waits that `retry` asks of `setTimeout`, which are not sat out. */
async function waitsOf(options) {
  const waits = [];
  const { setTimeout } = globalThis;
  globalThis.setTimeout = (callback, ms) => {
    waits.push(ms);
    queueMicrotask(callback);
  };
  try {
    await assert.rejects(retry(fail, options), /attempt/);
  } finally {
    globalThis.setTimeout = setTimeout;
  }
  return waits;
}

test("retry() gives the first result, or the last error", async () => {
  assert.equal(await retry((n) => n < 3 ? fail(n) : n, { delay: 1, attempts: Infinity }), 3);
  await assert.rejects(retry(fail, { delay: 0 }), /attempt 3/);
  await assert.rejects(retry(() => JSON.parse("{"), { attempts: 1 }), SyntaxError);
  assert.equal(await retry((_, signal) => signal.aborted), false);
});

test("retry() backs off up to a limit, and does not wait after the last attempt", async () => {
  assert.deepEqual(await waitsOf({}), [100, 200]);
  assert.deepEqual(await waitsOf({ attempts: 5, delay: 10, maxDelay: 50 }), [10, 20, 40, 50]);
  assert.deepEqual(await waitsOf({ delay: 7, factor: 1 }), [7, 7]);
  assert.deepEqual(await waitsOf({ delay: 20_000 }), [20_000, 30_000]);
  assert.deepEqual(await waitsOf({ delay: 90_000 }), [90_000, 90_000]);
  assert.deepEqual(new Set(await waitsOf({ delay: 0, attempts: 1100 })), new Set([0]));
});

test("retry() only ever shortens a wait by jitter", async () => {
  for (const [jitter, least] of [[0.25, 750], [true, 0]]) {
    const waits = await waitsOf({ attempts: 100, delay: 1000, factor: 1, jitter });
    assert.ok(waits.every((ms) => ms >= least && ms <= 1000));
    assert.ok(new Set(waits).size > 10);
  }
});

test("retry() waits as long as a delay function says", async () => {
  const delay = (attempt, error) => error.message === "attempt 2" ? undefined : attempt * 40_000;
  assert.deepEqual(await waitsOf({ attempts: 4, delay }), [40_000, 200, 120_000]);
  assert.deepEqual(await waitsOf({ attempts: 2, delay, jitter: true }), [40_000]);
  assert.deepEqual(await waitsOf({ attempts: 2, delay, maxDelay: 9 }), [9]);
});

test("retry() stops when shouldRetry says so, or throws", async () => {
  const shouldRetry = (error, attempt) => Promise.resolve(error instanceof Error && attempt < 2);
  await assert.rejects(retry(fail, { attempts: 9, delay: 0, shouldRetry }), /attempt 2/);
  await assert.rejects(retry(fail, { shouldRetry: () => JSON.parse("{") }), SyntaxError);
});

test("retry() rejects for wrong arguments", async () => {
  await assert.rejects(retry(Promise.resolve()), /"fn" must be a function/);
  const wrong = { attempts: 0, delay: -1, factor: 0.5, maxDelay: NaN, jitter: 2, shouldRetry: 1 };
  for (const [name, value] of Object.entries(wrong)) {
    await assert.rejects(retry(fail, { [name]: value }), new RegExp(`"${name}".*got ${value}`));
  }
  await assert.rejects(retry(fail, { delay: () => NaN }), /"delay\(\)".*got NaN/);
});
