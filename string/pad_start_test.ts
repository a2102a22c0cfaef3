import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { padStart } from "./pad_start.ts";

test("padStart() counts graphemes and cuts the fill to fit", () => {
  assert.equal(padStart("e\u0301", 3), "  e\u0301");
  assert.equal(padStart("ab", 5, "xy"), "xyxab");
  assert.equal(padStart("a", 4, "👍🏽-"), "👍🏽-👍🏽a");
  assert.equal(padStart("abc", 2), "abc");
});

test("padStart() agrees with the built-in on ASCII", () => {
  fc.assert(fc.property(fc.string(), fc.nat(30), fc.string({ minLength: 1 }), (text, n, fill) => {
    assert.equal(padStart(text, n, fill), text.padStart(n, fill));
  }));
});

test("padStart() refuses bad arguments", () => {
  assert.throws(() => padStart(7, 3), { name: "TypeError", message: /"text" .* got 7/ });
  assert.throws(() => padStart("", -1), { name: "RangeError", message: /"width" .* got -1/ });
  assert.throws(() => padStart("", 3, ""), { name: "RangeError", message: /"fill" .* got ""/ });
  assert.throws(() => padStart("", 3, 0), { name: "TypeError", message: /"fill" .* got 0/ });
});
