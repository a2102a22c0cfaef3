import assert from "node:assert/strict";
import { test } from "node:test";
import { dropTrailingNullish } from "./drop_trailing_nullish.ts";

test("dropTrailingNullish() keeps inner gaps and falsy items", () => {
  assert.deepEqual(dropTrailingNullish([null, "", undefined, null]), [null, ""]);
  assert.deepEqual(dropTrailingNullish([null, undefined]), []);
});
