import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { pickBy } from "./pick_by.ts";

test("pickBy() keeps the own keys that pass, whatever they are called", () => {
  const object = { ["__proto__"]: { x: 1 }, constructor: 1, none: NaN };
  assert.deepEqual(pickBy(object, (value) => value), { ["__proto__"]: { x: 1 }, constructor: 1 });
  assert.deepEqual(pickBy(Object.create({ inherited: 1 }), () => true), {});
  assert.throws(() => pickBy(null, Boolean), /^TypeError: .*"object" .* got null/);
  assert.throws(() => pickBy({}, "a"), /^TypeError: .*"predicate"/);
});

test("pickBy() agrees with es-toolkit", () => {
  const predicate = (value, key) => value > key.length;
  fc.assert(fc.property(fc.dictionary(fc.string(), fc.nat(8)), (object) => {
    assert.deepEqual(pickBy(object, predicate), toolkit.pickBy(object, predicate));
  }));
});
