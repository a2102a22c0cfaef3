import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { parseColor } from "./parse_color.ts";
import { toHexColor } from "./to_hex_color.ts";

test("toHexColor() takes channels or text", () => {
  assert.equal(toHexColor([0, 9.5, 255]), "#000aff");
  assert.equal(toHexColor("rgb(1, 2, 3)"), "#010203");
});

test("toHexColor() writes what parseColor() reads", () => {
  fc.assert(fc.property(fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255)), (color) => {
    assert.deepEqual(parseColor(toHexColor(color)), color);
  }));
});

test("toHexColor() refuses what is no color", () => {
  for (const bad of [256, -1, NaN]) {
    assert.throws(() => toHexColor([0, bad, 0]), { name: "RangeError", message: /"color\[1\]"/ });
  }
  assert.throws(() => toHexColor("red"), { name: "RangeError", message: /got "red"/ });
  for (const bad of [[1, 2], ["1", 2, 3], 255]) assert.throws(() => toHexColor(bad), TypeError);
});
