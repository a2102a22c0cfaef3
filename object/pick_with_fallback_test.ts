import assert from "node:assert/strict";
import { test } from "node:test";
import { pickWithFallback } from "./pick_with_fallback.ts";

test("pickWithFallback() fills in for nullish and missing values alone", () => {
  const picked = pickWithFallback({ a: 0, b: null, c: 1 }, ["a", "b", "valueOf"], "-");
  assert.deepEqual(picked, { a: 0, b: "-", valueOf: "-" });
});
