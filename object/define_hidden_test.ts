import assert from "node:assert/strict";
import { test } from "node:test";
import { defineHidden } from "./define_hidden.ts";

test("defineHidden() adds a writable property that is not listed", () => {
  const object = defineHidden({ a: 1 }, "b", 2);
  object.b++;
  assert.deepEqual([object.b, Object.keys(object)], [3, ["a"]]);
  assert.equal(defineHidden(() => {}, "b", 2).b, 2);
  assert.throws(() => defineHidden({}, undefined, 1), /"key" must be/);
});
