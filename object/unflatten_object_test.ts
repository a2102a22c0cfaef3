import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { anyValue, innermost } from "../tests/support/shapes.ts";
import { flattenObject } from "./flatten_object.ts";
import { unflattenObject } from "./unflatten_object.ts";

test("unflattenObject() takes any key as data", () => {
  assert.deepEqual(
    Object.entries(
      unflattenObject({ "__proto__.x": 1, "constructor.prototype.x": 2, "a.0": NaN, ".": 3 }),
    ),
    [["__proto__", { x: 1 }], ["constructor", { prototype: { x: 2 } }], ["a", { 0: NaN }], ["", {
      "": 3,
    }]],
  );
  assert.equal({}.x, undefined);
  assert.deepEqual(unflattenObject({ "a.b__c": 1 }, { separator: "__" }), { "a.b": { c: 1 } });
  assert.deepEqual(unflattenObject({}), {});
  assert.equal(innermost(unflattenObject({ [`${"next.".repeat(99_999)}next`]: "end" })), "end");
});

test("unflattenObject() refuses paths that clash, in either order, and wrong arguments", () => {
  for (const flat of [{ a: 1, "a.b": 2 }, { "a.b": 2, a: undefined }, { a: {}, "a.b": 2 }]) {
    assert.throws(() => unflattenObject(flat), /^TypeError: .*both a value and more keys at "a"/);
  }
  assert.throws(() => unflattenObject({}, { separator: "" }), /^RangeError: .*"separator"/);
  assert.throws(() => unflattenObject(null), /^TypeError: .*"object"/);
});

test("unflattenObject() undoes flattenObject()", () => {
  fc.assert(
    fc.property(
      anyValue,
      (value) => assert.deepEqual(unflattenObject(flattenObject({ value })), { value }),
    ),
  );
});
