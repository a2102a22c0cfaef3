import assert from "node:assert/strict";
import { test } from "node:test";
import { compareBy } from "./compare_by.ts";

test("compareBy() reads a field, a path or a function's result", () => {
  const items = [{ a: { b: [10] } }, { a: { b: [9] } }, {}, null];
  for (const by of ["a.b.0", "a.b[0]", ["a", "b", 0], (item) => item?.a?.b[0]]) {
    assert.deepEqual(items.toSorted(compareBy(by)), [items[2], null, items[1], items[0]]);
  }
  assert.equal(compareBy(1)([0, 2], [1, 1]), 1);
  assert.equal(compareBy(["a.b"])({ "a.b": 1 }, { "a.b": 2 }), -1);
});

test("compareBy() reads getters and the length of a string", () => {
  assert.equal(compareBy("size")(new Set([1]), new Set()), 1);
  assert.equal(compareBy("name.length")({ name: "b" }, { name: "aa" }), -1);
});

test("compareBy() takes a comparator or a locale", () => {
  const sorted = (options) => ["z", "ä", null, "b"].sort(compareBy((text) => text, options));
  assert.deepEqual(sorted({ locale: "de" }), [null, "ä", "b", "z"]);
  assert.deepEqual(sorted({ locale: ["sv", "de"] }), [null, "b", "z", "ä"]);
  assert.equal(compareBy(0, { locale: true })(["é"], ["f"]), "é".localeCompare("f"));
  assert.equal(compareBy("n", { compare: (a, b) => b - a })({ n: 1 }, { n: 4 }), 3);
});

test("compareBy() refuses bad arguments", () => {
  assert.throws(() => compareBy(), { name: "TypeError", message: /"by" .* got undefined/ });
  assert.throws(() => compareBy(["a", null]), { name: "TypeError", message: /"by"/ });
  assert.throws(() => compareBy("a", true), { name: "TypeError", message: /"options"/ });
  assert.throws(() => compareBy("a", { compare: 1 }), { name: "TypeError", message: /"compare"/ });
  assert.throws(() => compareBy("a", { locale: "e_" }), { name: "RangeError", message: /"e_"/ });
  assert.throws(() => compareBy("a", { locale: "en", compare: () => 0 }), /left out/);
});
