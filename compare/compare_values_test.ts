import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { compareValues } from "./compare_values.ts";

test("compareValues() follows the documented order", () => {
  const groups = [
    ...[[null, undefined], [false], [true]],
    ...[[-Infinity], [0, -0, 0n], [2], [10n], [2 ** 53], [2n ** 53n + 1n], [Infinity], [NaN, NaN]],
    ...[[""], ["10"], ["9"], ["_"], ["a"], ["A"], ["ab"], ["B"], ["é"], ["É"], ["я"]],
    ...[[new Date(0), new Date(0)], [new Date(1)], [new Date(NaN), new Date(NaN)]],
    ...[[[]], [[2], [2n]], [[2, "a"]], [[10]]],
    [{}, Object.create(null), Symbol(), () => {}],
  ];
  const ranked = groups.flatMap((group, rank) => group.map((value) => ({ value, rank })));
  for (const a of ranked) {
    for (const b of ranked) {
      assert.equal(compareValues(a.value, b.value), Math.sign(a.rank - b.rank));
    }
  }
});

test("compareValues() folds case as toLowerCase() does", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."aAkK\u212aiİZ[_Σσς"), maxLength: 3 });
  fc.assert(fc.property(fc.array(texts, { minLength: 20 }), (list) => {
    const lower = (text) => text.toLowerCase();
    assert.deepEqual(list.toSorted(compareValues).map(lower), list.map(lower).sort());
  }));
});

test("compareValues() orders nested arrays item by item", () => {
  const sorted = [[1, 2], [1, []], [1, [1], 9], [1, [1, 0]], [1, [2]], [1, [2], 0], [[0]], [{}]];
  for (const [i, a] of sorted.entries()) {
    for (const [j, b] of structuredClone(sorted).entries()) {
      assert.equal(compareValues(a, b), Math.sign(i - j));
    }
  }
});

test("compareValues() gets through cycles, deep nesting and shared branches", () => {
  const loop = (last) => {
    const list = [];
    list.push(list, last);
    return list;
  };
  const nest = (levels, wrap) => (value) => Array.from({ length: levels }).reduce(wrap, value);
  for (const make of [loop, nest(100_000, (x) => [x]), nest(60, (x) => [x, x])]) {
    assert.deepEqual([0, 1, 2].map((n) => compareValues(make(n), make(1))), [-1, 0, 1]);
  }
});
