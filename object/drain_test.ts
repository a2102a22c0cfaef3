import assert from "node:assert/strict";
import { test } from "node:test";
import { drain } from "./drain.ts";

test("drain() empties objects, arrays, maps and sets in place", () => {
  const object = Object.defineProperty({ a: 1, [Symbol()]: 2 }, "b", { configurable: true });
  assert.equal(drain(object), object);
  assert.deepEqual(Reflect.ownKeys(object), []);
  assert.deepEqual([[1], new Map([[1, 2]]), new Set([1])].map(drain), [[], new Map(), new Set()]);
});

test("drain() changes nothing if a property cannot be deleted", () => {
  const object = Object.defineProperty({ a: 1 }, "fixed", { value: 2 });
  assert.throws(() => drain(object), /"fixed" of "object" cannot be deleted/);
  assert.equal(object.a, 1);
});
