import assert from "node:assert/strict";
import { test } from "node:test";
import { RetryLaterError } from "./retry_later_error.ts";

test("RetryLaterError carries its delay and its cause", () => {
  const { name, delay, cause } = new RetryLaterError(1500, { cause: 429 });
  assert.deepEqual([name, delay, cause], ["RetryLaterError", 1500, 429]);
});

test("RetryLaterError refuses a delay that is no duration", () => {
  assert.throws(() => new RetryLaterError(NaN), /^RangeError: .*"delay" must be .*, got NaN$/);
  assert.throws(() => new RetryLaterError("30"), /^TypeError: .*, got "30"$/);
});
