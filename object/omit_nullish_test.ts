import assert from "node:assert/strict";
import { test } from "node:test";
import { omitNullish } from "./omit_nullish.ts";

test("omitNullish() keeps the other falsy values", () => {
  const value = { a: null, b: undefined, c: 0, d: "", e: [null, false] };
  assert.deepEqual(omitNullish(value), { c: 0, d: "", e: [null, false] });
  assert.deepEqual(omitNullish(value, { deep: true }), { c: 0, d: "", e: [false] });
});
