import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { mapKeys } from "./map_keys.ts";

test("mapKeys() takes any key, and lets the later value win", () => {
  assert.deepEqual(mapKeys({ a: { x: 1 } }, () => "__proto__"), { ["__proto__"]: { x: 1 } });
  assert.deepEqual(mapKeys({ a: 1, b: 2 }, () => NaN), { NaN: 2 });
  assert.deepEqual(mapKeys({}, () => "a"), {});
});

test("mapKeys() refuses wrong arguments, and a result that is no key", () => {
  assert.throws(
    () => mapKeys({ a: 1 }, () => {}),
    /^TypeError: .*"fn" .* for the key "a", got undefined/,
  );
  assert.throws(() => mapKeys(new Map(), String), /^TypeError: .*"object"/);
  assert.throws(() => mapKeys({}), /^TypeError: .*"fn"/);
});

test("mapKeys() agrees with es-toolkit", () => {
  const fn = (value, key) => key.slice(0, 1) + value;
  fc.assert(fc.property(fc.dictionary(fc.string(), fc.nat(2)), (object) => {
    assert.deepEqual(mapKeys(object, fn), toolkit.mapKeys(object, fn));
  }));
});
