import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { anyValue, innermost, nested } from "../tests/support/shapes.ts";
import { deepMerge } from "./deep_merge.ts";
import { deepMergeWith } from "./deep_merge_with.ts";

test("deepMergeWith() replaces, joins or unites arrays at any level", () => {
  const layers = [{ a: { list: [1, NaN] } }, null, { a: { list: [NaN, 2] } }, { a: { list: [1] } }];
  const listOf = (arrays) => deepMergeWith({ arrays }, ...layers).a.list;
  assert.deepEqual(["replace", "concat", "unique"].map(listOf), [[1], [1, NaN, NaN, 2, 1], [
    1,
    NaN,
    2,
  ]]);
  assert.deepEqual(deepMergeWith({ arrays: "concat" }, { a: [1], b: 1 }, { a: 2, b: [2] }), {
    a: 2,
    b: [2],
  });
  assert.deepEqual(deepMergeWith({}), {});
});

test("deepMergeWith() unites objects by their content", () => {
  const list = [{ a: 1, b: [new Date(0)] }, new Set([1]), "1"];
  const more = [{ b: [new Date(0)], a: 1 }, new Set([1]), new Set([2]), 1];
  assert.deepEqual(deepMergeWith({ arrays: "unique" }, { list }, { list: more }).list, [
    ...list,
    new Set([2]),
    1,
  ]);
});

test("deepMergeWith() unites long lists", () => {
  const from = (start, length, make) => ({
    list: Array.from({ length }, (_, n) => make(start + n)),
  });
  const unite = (length, make) =>
    deepMergeWith({ arrays: "unique" }, from(0, length, make), from(length / 2, length, make));
  assert.equal(unite(5e5, (n) => n).list.length, 7.5e5);
  assert.equal(unite(5e4, (id) => ({ user: { id } })).list.length, 7.5e4);
});

test("deepMergeWith() asks merge first, wherever two values meet", () => {
  const asked = [];
  const merge = (a, b, key) => {
    asked.push(key);
    return key === "n" ? a + b : { gone: null, list: b }[key];
  };
  const earlier = { in: { n: 1, old: 1 }, gone: {}, list: [1], kept: 1 };
  const later = { in: { n: 2, toString: 1 }, gone: {}, list: [{}], kept: undefined };
  const merged = deepMergeWith({ merge, arrays: "concat" }, earlier, later);
  assert.deepEqual(merged, { in: { n: 3, old: 1, toString: 1 }, gone: null, list: [{}], kept: 1 });
  assert.deepEqual(asked, ["in", "gone", "list", "n"]);
  assert.notEqual(merged.list[0], later.list[0]);
});

test("deepMergeWith() handles __proto__, cycles and any depth", () => {
  const options = { arrays: "unique" };
  assert.deepEqual(deepMergeWith(options, { ["__proto__"]: [1] }, { ["__proto__"]: [2] }), {
    ["__proto__"]: [1, 2],
  });
  assert.deepEqual(innermost(deepMergeWith(options, nested([1]), nested([2]))), [1, 2]);
  const [a, b] = [{ list: [1] }, { list: [2] }];
  a.self = a;
  b.self = b;
  const merged = deepMergeWith(options, a, b);
  assert.equal(merged.self, merged);
  assert.deepEqual(merged.list, [1, 2]);
});

test("deepMergeWith() refuses wrong arguments", () => {
  assert.throws(() => deepMergeWith({ arrays: "join" }), /^RangeError: .*"arrays" .* got "join"/);
  assert.throws(() => deepMergeWith({ merge: 1 }), /^TypeError: .*"merge" .* got 1/);
  assert.throws(() => deepMergeWith({ a: 1 }, { b: 2 }), /^TypeError: .*"options" .* got "a"/);
  assert.throws(() => deepMergeWith(null), /^TypeError: .*"options"/);
  assert.throws(() => deepMergeWith({}, {}, []), /^TypeError: .*"objects\[1\]"/);
});

test("deepMergeWith() without options is deepMerge()", () => {
  fc.assert(fc.property(anyValue, anyValue, (a, b) => {
    assert.deepEqual(deepMergeWith({}, { v: a }, { v: b }), deepMerge({ v: a }, { v: b }));
  }));
});

test("deepMergeWith() agrees with es-toolkit on joining arrays", () => {
  const key = fc.constantFrom("a", "b");
  const record = (value) => fc.dictionary(key, value, { noNullPrototype: true });
  const layer = fc.record({ lists: record(record(fc.array(fc.nat()))), n: record(fc.nat()) }, {
    noNullPrototype: true,
  });
  const join = (a, b) => Array.isArray(a) ? a.concat(b) : undefined;
  fc.assert(fc.property(layer, layer, (a, b) => {
    assert.deepEqual(
      deepMergeWith({ arrays: "concat" }, a, b),
      toolkit.mergeWith(structuredClone(a), b, join),
    );
  }));
});
