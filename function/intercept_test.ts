import assert from "node:assert/strict";
import { test } from "node:test";
import { intercept } from "./intercept.ts";

function echo(...args) {
  return [this, ...args];
}

test("intercept() gives the interceptor the this, target and arguments", () => {
  let seen;
  const wrapped = intercept(echo, function (...args) {
    seen = [this, ...args];
  });
  assert.deepEqual(wrapped.call("self", 1, 2), ["self", 1, 2]);
  assert.deepEqual(seen, ["self", echo, 1, 2]);
});

test("intercept() skips the target for false alone", () => {
  assert.equal(intercept(echo, () => false)(), undefined);
  for (const verdict of [true, 0, "", null, {}]) {
    assert.deepEqual(intercept(echo, () => verdict).call("self", 1), ["self", 1]);
  }
});

test("intercept() appends arguments and replaces this", () => {
  assert.deepEqual(intercept(echo, () => ({ args: [2] })).call("a", 1), ["a", 1, 2]);
  assert.deepEqual(intercept(echo, () => ({ context: "b" })).call("a", 1), ["b", 1]);
});

test("intercept() runs only the interceptor for a missing target", () => {
  const seen = [];
  for (const target of [null, undefined]) intercept(target, (...args) => seen.push(args))(1);
  assert.deepEqual(seen, [[undefined, 1], [undefined, 1]]);
});

test("intercept() refuses wrong arguments", () => {
  assert.throws(() => intercept("f", echo), /"target"/);
  assert.throws(() => intercept(echo), /"interceptor"/);
  assert.throws(intercept(echo, () => ({ args: "ab" })), /"args" must be an array, got "ab"/);
});
