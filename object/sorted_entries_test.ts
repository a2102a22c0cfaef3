import assert from "node:assert/strict";
import { test } from "node:test";
import { sortedEntries } from "./sorted_entries.ts";

test("sortedEntries() orders by key or value, and keeps ties in place", () => {
  const object = { b: 10, C: 9, a: 10 };
  const keys = (options) => sortedEntries(object, options).map(([key]) => key).join("");
  assert.deepEqual([keys(), keys({ by: "value" })], ["abC", "Cba"]);
  assert.equal(keys({ by: "value", compare: (a, b) => b - a }), "baC");
  assert.throws(() => keys({ by: "name" }), { name: "RangeError", message: /"by" must be one of/ });
});
