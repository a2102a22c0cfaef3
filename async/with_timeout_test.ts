import assert from "node:assert/strict";
import { test } from "node:test";
import { TimeoutError } from "../errors/timeout_error.ts";
import { defer } from "./defer.ts";
import { sleep } from "./sleep.ts";
import { withTimeout } from "./with_timeout.ts";

test("withTimeout() passes on the outcome of work that ends in time", async () => {
  assert.equal(await withTimeout(Promise.resolve(1), 0), 1);
  assert.equal(await withTimeout({ then: (resolve) => resolve(2) }, Infinity), 2);
  assert.equal(await withTimeout(() => sleep(5).then(() => 3), 30 * 86_400_000), 3);
  await assert.rejects(withTimeout(Promise.reject(new Error("own")), 60_000), /own/);
  await assert.rejects(withTimeout(() => JSON.parse("{"), 60_000), SyntaxError);
});

test("withTimeout() aborts late work with the error that it rejects with", async () => {
  const work = defer();
  let given;
  const error = await withTimeout((signal) => {
    given = signal;
    return work.promise;
  }, 5).catch((error) => error);
  assert.ok(error instanceof TimeoutError);
  assert.equal(error.timeout, 5);
  assert.equal(given.reason, error);
  work.reject(new Error("too late to matter"));
  await sleep(1);
});

test("withTimeout() leaves the signal of finished work alone", async () => {
  const given = await withTimeout((signal) => signal, 1);
  await sleep(10);
  assert.equal(given.aborted, false);
});

test("withTimeout() handles the promise even when it was aborted beforehand", async () => {
  const signal = AbortSignal.abort(new Error("early"));
  await assert.rejects(withTimeout(Promise.reject(new Error("own")), 5, { signal }), /early/);
  await sleep(1);
});

test("withTimeout() rejects for wrong arguments", async () => {
  await assert.rejects(withTimeout(5, 5), /"work" must be a promise or a function, got 5/);
  await assert.rejects(withTimeout(null, 5), /"work"/);
  await assert.rejects(withTimeout(() => 1), /"ms".*got undefined/);
});
