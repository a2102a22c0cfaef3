import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { isSubset } from "./is_subset.ts";

test("isSubset() agrees with the definitions under each option", () => {
  const lists = fc.array(fc.constantFrom(1, "1", NaN), { maxLength: 4 });
  const count = (list, item) => list.filter((other) => Object.is(other, item)).length;
  fc.assert(fc.property(lists, lists, (a, b) => {
    const within = a.every((item) => b.includes(item));
    const smaller = b.some((item) => !a.includes(item));
    const matched = a.every((item) => count(a, item) === count(b, item));
    assert.equal(isSubset(a, b), within);
    assert.equal(isSubset(a, b, { proper: true }), within && smaller);
    assert.equal(isSubset(a, b, { sameCounts: true }), matched);
    assert.equal(isSubset(a, b, { proper: true, sameCounts: true }), matched && smaller);
  }));
});

test("isSubset() compares by key", () => {
  assert.equal(isSubset([{ id: 1 }], [{ id: 1 }]), false);
  assert.equal(isSubset([{ id: 1 }], [{ id: 1 }], { by: "id" }), true);
});
