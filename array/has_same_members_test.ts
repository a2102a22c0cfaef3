import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { hasSameMembers } from "./has_same_members.ts";

test("hasSameMembers() agrees with sorting both sides", () => {
  const lists = fc.array(fc.nat(2), { maxLength: 4 });
  const text = (items) => [...items].sort().join();
  fc.assert(fc.property(lists, lists, (a, b) => {
    assert.equal(hasSameMembers(a, b), text(new Set(a)) === text(new Set(b)));
    assert.equal(hasSameMembers(a, b, { sameCounts: true }), text(a) === text(b));
  }));
});

test("hasSameMembers() compares by key", () => {
  assert.equal(hasSameMembers(["a", "bb"], ["xx", "y"], { by: "length" }), true);
});
