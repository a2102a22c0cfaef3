import assert from "node:assert/strict";
import { test } from "node:test";
import { bindWithCaller } from "./bind_with_caller.ts";

function echo(...args) {
  return [this, ...args];
}

test("bindWithCaller() passes the caller, then bound and then given arguments", () => {
  const bound = bindWithCaller("context", echo, 1, 2);
  assert.deepEqual(bound.call("caller", 3), ["context", "caller", 1, 2, 3]);
  assert.deepEqual(bound(), ["context", undefined, 1, 2]);
  assert.deepEqual(bound.bind("outer", 3)(4), ["context", "outer", 1, 2, 3, 4]);
});

test("bindWithCaller() refuses what is no function", () => {
  assert.throws(() => bindWithCaller({}, "name"), /"fn" must be a function, got "name"/);
});
