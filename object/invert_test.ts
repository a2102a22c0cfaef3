import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { invert } from "./invert.ts";

test("invert() takes any key, and lets the last win", () => {
  const symbol = Symbol();
  assert.deepEqual(invert({ a: "__proto__", b: NaN, c: NaN, 1: symbol }), {
    ["__proto__"]: "a",
    NaN: "c",
    [symbol]: "1",
  });
  assert.deepEqual(invert({}), {});
  assert.throws(() => invert({ a: {} }), /^TypeError: .*"object" .* at "a", got an object/);
  assert.throws(() => invert(new Map()), /^TypeError: .*"object"/);
});

test("invert() agrees with es-toolkit", () => {
  fc.assert(
    fc.property(
      fc.dictionary(fc.string(), fc.oneof(fc.nat(5), fc.string({ maxLength: 2 }))),
      (object) => {
        assert.deepEqual(invert(object), toolkit.invert(object));
      },
    ),
  );
});
