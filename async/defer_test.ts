import assert from "node:assert/strict";
import { test } from "node:test";
import { defer } from "./defer.ts";

test("defer() settles at the first call, with detached functions", async () => {
  const { promise, resolve, reject } = defer();
  resolve(Promise.resolve(1));
  reject(new Error("late"));
  assert.equal(await promise, 1);
});

test("defer() rejects", async () => {
  const { promise, reject } = defer();
  reject(new Error("no"));
  await assert.rejects(promise, /no/);
});
