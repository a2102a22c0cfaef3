import assert from "node:assert/strict";
import { test } from "node:test";
import { blankToNull } from "./blank_to_null.ts";

test("blankToNull() replaces only blank text", () => {
  assert.deepEqual([undefined, null, " ", " a"].map(blankToNull), [null, null, null, " a"]);
});
