import assert from "node:assert/strict";
import { test } from "node:test";
import { ExceptionThrownError, TimeoutError } from "./errors.ts";
import { oldSubclass } from "./testdata/support.ts";

function ping() {}

test("TimeoutError takes its details in any order", () => {
  for (const details of [["Slow", 9, ping], [ping, "Slow", 9], [9, null, ping, "Slow"]]) {
    const error = new TimeoutError(...details);
    assert.deepEqual([error.message, error.timeout, error.function], ["Slow", 9, ping]);
    assert.ok(error instanceof TimeoutError && error instanceof Error);
    assert.equal(String(error), "TimeoutError: Slow");
    assert.match(error.stack, /^TimeoutError: Slow\n/);
  }
});

test("TimeoutError words its own message", () => {
  assert.equal(
    new TimeoutError(ping, 0).message,
    'Function "ping" timed-out after 0 milliseconds.',
  );
  assert.equal(
    new TimeoutError().message,
    "An unspecified function timed-out after an unspecified duration.",
  );
});

test("ExceptionThrownError keeps what was thrown, and words its own message", () => {
  const thrown = new RangeError("far");
  const error = new ExceptionThrownError(thrown, ping);
  assert.deepEqual([error.exception, error.error, error.cause, error.function], [
    thrown,
    thrown,
    thrown,
    ping,
  ]);
  assert.equal(error.message, 'Function "ping" threw the uncaught exception "RangeError: far".');
  assert.equal(new ExceptionThrownError(thrown, "Oh").message, "Oh");
  assert.equal(
    new ExceptionThrownError().message,
    "An unspecified function threw an uncaught, unspecified exception.",
  );
  assert.match(new ExceptionThrownError(Object.create(null)).message, /exception "\{\}"/);
});

test("the errors can be extended in either style, and called without new", () => {
  for (const Child of [oldSubclass(TimeoutError), class extends TimeoutError {}]) {
    const error = new Child("Late", 3);
    assert.ok(error instanceof Child && error instanceof TimeoutError);
    assert.deepEqual([error.message, error.timeout], ["Late", 3]);
  }
  assert.ok(TimeoutError(3) instanceof TimeoutError);
});
