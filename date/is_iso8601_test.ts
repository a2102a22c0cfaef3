import assert from "node:assert/strict";
import { test } from "node:test";
import { isIso8601 } from "./is_iso8601.ts";

test("isIso8601() accepts only text that names a real date", () => {
  assert.equal(isIso8601("2024-02-29"), true);
  assert.equal(isIso8601("2024-02-29T10:00:00.123+01:00"), true);
  for (const value of ["2023-02-29", "yesterday", 20240229, new Date(), ["2024-02-29"], null]) {
    assert.equal(isIso8601(value), false);
  }
});

test("isIso8601() gets through megabytes of text", () => {
  const digits = "1".repeat(1e6);
  assert.equal(isIso8601(digits), false);
  assert.equal(isIso8601(`2024-01-01T10:00:00.${digits}!`), false);
  assert.equal(isIso8601(`2024-01-01T10:00:00.${digits}Z`), true);
});
