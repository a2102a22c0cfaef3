import assert from "node:assert/strict";
import { test } from "node:test";
import { closestString } from "./closest_string.ts";

test("closestString() gives the first of the closest candidates", () => {
  assert.equal(closestString("hst", ["port", "host", "hat"]), "host");
  assert.equal(closestString("host", new Set(["hose", "host"])), "host");
  assert.equal(closestString("proto", ["constructor", "__proto__"]), "__proto__");
  assert.equal(closestString("", ["ab", "😀"]), "😀");
  assert.equal(closestString("a", []), undefined);
});

test("closestString() passes over what is beyond maxDistance", () => {
  assert.equal(closestString("prot", ["port"], { maxDistance: 2 }), "port");
  assert.equal(closestString("prot", ["port"], { maxDistance: 1 }), undefined);
  assert.equal(closestString("e\u0301", ["e", "\u00e9"], { maxDistance: 0 }), "\u00e9");
});

test("closestString() takes a million candidates", () => {
  const candidates = Array.from({ length: 1e6 }, (_, index) => `${index}`);
  assert.equal(closestString("987654x", candidates), "987654");
});

test("closestString() refuses wrong arguments", () => {
  assert.throws(() => closestString(1, []), { name: "TypeError", message: /"text" .* got 1/ });
  assert.throws(() => closestString("a", "ab"), { name: "TypeError", message: /"candidates"/ });
  assert.throws(() => closestString("a", ["a", 2]), /"candidates\[1\]" must be a string, got 2/);
  assert.throws(() => closestString("a", [], { maxDistance: NaN }), RangeError);
});
