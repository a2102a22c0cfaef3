import assert from "node:assert/strict";
import { test } from "node:test";
import { nested } from "../tests/support/shapes.ts";
import { flattenObject } from "./flatten_object.ts";

test("flattenObject() joins keys in order, and keeps other values whole", () => {
  const shared = { d: [1] };
  const flat = flattenObject({ a: { b: shared, c: shared }, e: null, f: {} }, { separator: "/" });
  assert.deepEqual(Object.entries(flat), [["a/b/d", [1]], ["a/c/d", [1]], ["e", null], ["f", {}]]);
  assert.deepEqual(Object.keys(flattenObject(JSON.parse('{"__proto__": 1}'))), ["__proto__"]);
});

test("flattenObject() refuses cycles and clashing keys", () => {
  const cycle = { a: {} };
  cycle.a.b = cycle;
  assert.throws(() => flattenObject(cycle), /holds itself at "a.b"/);
  assert.throws(
    () => flattenObject({ "a.b": 1, a: { b: 2 } }),
    /two values would get the key "a.b"/,
  );
});

test("flattenObject() handles 100,000 levels", () => {
  assert.deepEqual(Object.values(flattenObject(nested(1))), [1]);
});
