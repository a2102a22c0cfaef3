import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { anyValue, doubled, innermost, nested } from "../tests/support/shapes.ts";
import { deepMerge } from "./deep_merge.ts";

test("deepMerge() lets later values win, and replaces all but plain objects", () => {
  const at = new Date(5);
  const merged = deepMerge(
    { a: { x: 1, y: 1 }, list: [1, 2], at: new Date(0), gone: { x: 1 }, text: "t" },
    null,
    { a: { y: 2 }, list: [3], at, gone: null, text: { x: 1 } },
    undefined,
  );
  assert.deepEqual(merged, { a: { x: 1, y: 2 }, list: [3], at, gone: null, text: { x: 1 } });
  assert.equal(merged.at, at);
  assert.deepEqual(deepMerge(), {});
});

test("deepMerge() keeps a value over undefined", () => {
  assert.deepEqual(deepMerge({ a: 1 }, { a: undefined, b: undefined }), { a: 1, b: undefined });
});

test("deepMerge() shares no plain object or array with an input, and changes none", () => {
  const shared = { n: 1 };
  const [first, second] = [{ a: shared, b: shared, list: [[shared]] }, { a: { n: 2 }, c: shared }];
  const merged = deepMerge(first, second);
  assert.deepEqual([merged.a.n, merged.b.n, shared.n], [2, 1, 1]);
  assert.ok(![merged.b, merged.c, merged.list[0][0]].includes(shared));
  assert.notEqual(merged.list[0], first.list[0]);
});

test("deepMerge() takes __proto__ and constructor as data", () => {
  const text = '{"__proto__":{"a":1},"constructor":{"prototype":{"a":1}}}';
  const merged = deepMerge({}, JSON.parse(text), JSON.parse(text));
  assert.equal(JSON.stringify(merged), text);
  assert.deepEqual([merged.a, ({}).a], [undefined, undefined]);
});

test("deepMerge() follows cycles", () => {
  const [a, b] = [{ x: 1, list: [] }, { y: 2 }];
  a.self = a;
  a.list.push(a.list);
  b.self = b;
  const merged = deepMerge(a, b);
  assert.ok(merged.self === merged && merged.list[0] === merged.list && merged.list !== a.list);
  assert.deepEqual([merged.x, merged.y], [1, 2]);
});

test("deepMerge() gives the same beside a cycle as without one", () => {
  const cycle = {};
  cycle.cycle = cycle;
  fc.assert(fc.property(fc.array(anyValue, { minLength: 1 }), (values) => {
    const layers = values.map((value) => ({ value }));
    assert.deepEqual(deepMerge(cycle, ...layers).value, deepMerge(...layers).value);
  }));
});

test("deepMerge() handles shared branches and 100,000 levels", () => {
  const wrap = (x) => ({ l: x, r: x });
  let merged = deepMerge(doubled({ a: 1 }, wrap), doubled({ b: 2 }, wrap));
  while (merged.r) merged = merged.r;
  assert.deepEqual(merged, { a: 1, b: 2 });
  assert.deepEqual(innermost(deepMerge(nested({ a: 1 }), nested({ b: 2 }))), { a: 1, b: 2 });
});

test("deepMerge() refuses an input that has no keys to merge", () => {
  for (const input of [[1], "text", new Map([[1, 2]])]) {
    assert.throws(() => deepMerge({}, input), { name: "TypeError", message: /"objects\[1\]"/ });
  }
});

test("deepMerge() merges objects of many keys, with __proto__ as data", () => {
  const table = (value) =>
    Object.fromEntries(
      ["__proto__", ..."abcdefghijklmnopqrstuvwxyz"].map((key) => [key, { ...value }]),
    );
  assert.deepEqual(deepMerge(table({ a: 1 }), table({ b: 2 })), table({ a: 1, b: 2 }));
  assert.equal({}.b, undefined);
});

test("deepMerge() never merges into an object that it carried over", () => {
  const point = new (class Point {})();
  assert.deepEqual(deepMerge({ point }, { point: { x: 1 } }), { point: { x: 1 } });
  assert.deepEqual(Object.keys(point), []);
});
