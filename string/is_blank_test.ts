import assert from "node:assert/strict";
import { test } from "node:test";
import { isBlank } from "./is_blank.ts";

test("isBlank() knows missing text and Unicode white space", () => {
  for (const text of [null, undefined, "", " \r\n\t", "\u00a0\u3000\ufeff\u2028"]) {
    assert.equal(isBlank(text), true);
  }
  for (const text of ["0", " a ", "\0"]) assert.equal(isBlank(text), false);
});

test("isBlank() refuses what is not text", () => {
  assert.throws(() => isBlank(0), { name: "TypeError", message: /"text" .* got 0/ });
});
