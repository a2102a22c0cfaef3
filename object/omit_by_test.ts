import assert from "node:assert/strict";
import { test } from "node:test";
import { innermost, nested } from "../tests/support/shapes.ts";
import { omitBy } from "./omit_by.ts";

test("omitBy() filters one level unless asked to go deep", () => {
  const value = { a: 0, b: { c: 0 }, list: [0, 1], at: new Date(0) };
  assert.deepEqual(omitBy(value, (item) => item === 0), {
    b: { c: 0 },
    list: [0, 1],
    at: value.at,
  });
  assert.deepEqual(omitBy(value, (item) => item === 0, { deep: true }), {
    b: {},
    list: [1],
    at: value.at,
  });
  assert.deepEqual(omitBy(["a", "b"], (_, key) => key === 0), ["b"]);
});

test("omitBy() handles cycles and 100,000 levels", () => {
  const cycle = { a: 0, deep: nested({ a: 0 }) };
  cycle.self = cycle;
  const result = omitBy(cycle, (item) => item === 0, { deep: true });
  assert.ok(result.self === result && !("a" in result));
  assert.deepEqual(innermost(result.deep), {});
});
