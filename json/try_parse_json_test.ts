import assert from "node:assert/strict";
import { test } from "node:test";
import { tryParseJson } from "./try_parse_json.ts";

test("tryParseJson() gives the value, falsy ones included", () => {
  for (const value of [null, 0, "", false, { a: [1] }]) {
    assert.deepEqual(tryParseJson(JSON.stringify(value)), value);
  }
  assert.deepEqual(tryParseJson("\ufeff[1]"), [1]);
});

test("tryParseJson() gives undefined for anything but strict JSON", () => {
  for (const text of ["", "{", "[1,]", "1 // one", "undefined", null, undefined]) {
    assert.equal(tryParseJson(text), undefined);
  }
});

test("tryParseJson() refuses what is not text", () => {
  assert.throws(() => tryParseJson(5), { name: "TypeError", message: /"text" .* got 5/ });
});
