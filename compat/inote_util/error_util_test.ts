import assert from "node:assert/strict";
import { test } from "node:test";
import { ErrorUtil } from "./error_util.ts";

const { handle_error } = ErrorUtil;
const error = new Error("Out of paper");

test("handle_error() does nothing without an error", () => {
  assert.equal(handle_error(undefined, assert.fail), false);
  assert.equal(handle_error(null), false);
});

test("handle_error() hands an error to the callback, or throws it", () => {
  const calls = [];
  assert.equal(handle_error(error, (...args) => calls.push(args)), true);
  assert.deepEqual(calls, [[error]]);
  assert.throws(() => handle_error(error, null, null), (thrown) => thrown === error);
});

test("handle_error() logs an error that it may not throw", () => {
  const original = console.error;
  const logged = [];
  console.error = (...values) => logged.push(values);
  try {
    assert.equal(handle_error(error, null, false), true);
  } finally {
    console.error = original;
  }
  assert.deepEqual(logged, [["ERROR", error]]);
});
