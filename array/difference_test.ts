import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { difference } from "./difference.ts";

test("difference() agrees with filter and includes", () => {
  const lists = fc.array(fc.constantFrom(0, -0, 1, "1", NaN, null, undefined));
  fc.assert(fc.property(lists, lists, (a, b) => {
    assert.deepEqual(difference(a, b), a.filter((item) => !b.includes(item)));
  }));
});

test("difference() reads keys on both sides", () => {
  assert.deepEqual(difference([1.1, 2.2], [1.9], { by: Math.floor }), [2.2]);
  assert.throws(() => difference([], [], "id"), { name: "TypeError", message: /"options"/ });
  assert.throws(() => difference([], null), { name: "TypeError", message: /"b"/ });
});
