import assert from "node:assert/strict";
import { test } from "node:test";
import * as object from "./mod.ts";

test("functions that list keys refuse a map or set, and do not take it for empty", () => {
  for (
    const [name, ...args] of [
      ["sortedEntries"],
      ["mapValues", String],
      ["omitBy", Boolean],
      ["omitNullish"],
      ["omit", ["a"]],
      ["flattenObject"],
      ["nullifyUndefined"],
    ]
  ) {
    assert.throws(() => object[name](new Map([["a", 1]]), ...args), /got a Map; use Object/, name);
    assert.throws(() => object[name](new Set(["a"]), ...args), /got a Set/, name);
  }
});
