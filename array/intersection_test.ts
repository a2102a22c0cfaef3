import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { intersection } from "./intersection.ts";

test("intersection() gives each shared item once, in order", () => {
  const lists = fc.array(fc.constantFrom(0, 1, "1", NaN, null, undefined));
  fc.assert(fc.property(lists, lists, (a, b) => {
    assert.deepEqual(intersection(a, b), [...new Set(a)].filter((item) => b.includes(item)));
  }));
});

test("intersection() by key gives the items of the first side", () => {
  assert.deepEqual(intersection(["a", "bb", "cc"], ["xx"], { by: "length" }), ["bb"]);
});
