import assert from "node:assert/strict";
import { test } from "node:test";
import { doubled, nested } from "../tests/support/shapes.ts";
import { deepFreeze } from "./deep_freeze.ts";

test("deepFreeze() freezes all that a value holds, and returns it", () => {
  const parts = [{}, {}, {}, {}];
  const value = {
    list: [parts[0]],
    map: new Map([[parts[1], parts[2]]]),
    set: new Set([parts[3]]),
  };
  value.self = value;
  assert.equal(deepFreeze(value), value);
  assert.ok([value, value.list, ...parts].every(Object.isFrozen));
});

test("deepFreeze() goes on below an object that is already frozen", () => {
  assert.ok(Object.isFrozen(deepFreeze(Object.freeze({ inner: {} })).inner));
});

test("deepFreeze() leaves working what must change in order to work", () => {
  class Kind {}
  const value = deepFreeze({ key: Uint8Array.of(1), pattern: /a/g, Kind, url: new URL("a:b") });
  assert.ok(Object.isFrozen(value));
  assert.equal("aa".replace(value.pattern, "b"), "bb");
  assert.equal(value.url.searchParams.size, 0);
  assert.ok(!Object.isFrozen(Kind.prototype));
  assert.equal(deepFreeze(7), 7);
});

test("deepFreeze() runs no getter", () => {
  const value = {
    get trap() {
      throw new Error("getter ran");
    },
  };
  assert.ok(Object.isFrozen(deepFreeze(value)));
});

test("deepFreeze() handles shared branches and 100,000 levels", () => {
  const leaves = [{}, {}];
  deepFreeze([doubled(leaves[0]), nested(leaves[1])]);
  assert.ok(leaves.every(Object.isFrozen));
});
