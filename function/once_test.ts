import assert from "node:assert/strict";
import { test } from "node:test";
import { once } from "./once.ts";

test("once() keeps the result of the first call, with its this and arguments", () => {
  const first = once(function (n) {
    return [this, n];
  });
  const result = first.call("a", 1);
  assert.deepEqual(result, ["a", 1]);
  assert.equal(first.call("b", 2), result);
});

test("once() throws the first error again without a second run", () => {
  let runs = 0;
  const fail = once(() => {
    throw new Error(`run ${++runs}`);
  });
  assert.throws(fail, /run 1/);
  assert.throws(fail, /run 1/);
});

test("once() does not run again from inside", () => {
  const nested = once(() => [nested()]);
  assert.deepEqual(nested(), [undefined]);
});

test("once() refuses what is no function", () => {
  assert.throws(() => once(1), /"fn" must be a function, got 1/);
});
