import assert from "node:assert/strict";
import { test } from "node:test";
import { noop } from "./noop.ts";

test("noop() returns undefined, whatever it is given", () => {
  assert.deepEqual([1, 2].map(noop), [undefined, undefined]);
});
