import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { zip } from "./zip.ts";

test("zip() stops at the shortest list", () => {
  assert.deepEqual(zip([1, 2, 3], new Set("ab"), [NaN, undefined]), [[1, "a", NaN], [
    2,
    "b",
    undefined,
  ]]);
  assert.deepEqual(zip([1], []), []);
  assert.deepEqual(zip(), []);
});

test("zip() names the list that is wrong", () => {
  assert.throws(() => zip([], "ab"), /^TypeError: Cannot zip: "lists\[1\]" must be .* got "ab"/);
});

test("zip() agrees with es-toolkit as far as the rows are whole", () => {
  fc.assert(fc.property(fc.array(fc.array(fc.nat()), { maxLength: 4 }), (lists) => {
    assert.deepEqual(
      zip(...lists),
      toolkit.zip(...lists).filter((row) => !row.includes(undefined)),
    );
  }));
});
