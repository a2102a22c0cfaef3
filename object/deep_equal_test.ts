import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { runInNewContext } from "node:vm";
import { fc } from "../tests/support/property.ts";
import { anyValue, doubled, nested } from "../tests/support/shapes.ts";
import { deepEqual } from "./deep_equal.ts";

function differ(a, b) {
  assert.equal(deepEqual(a, b), false);
  assert.equal(deepEqual(b, a), false);
}

test("deepEqual() agrees with the platform", () => {
  fc.assert(fc.property(fc.clone(anyValue, 2), ([a, b]) => deepEqual(a, b)));
  fc.assert(
    fc.property(anyValue, anyValue, (a, b) => deepEqual(a, b) === isDeepStrictEqual(a, b)),
    { numRuns: 3000 },
  );
});

test("deepEqual() compares primitives as Object.is does", () => {
  assert.ok(deepEqual([NaN], [NaN]));
  differ([0], [-0]);
  differ(1, "1");
  differ(null, undefined);
});

test("deepEqual() ignores key order, but not a key that holds undefined or is hidden", () => {
  assert.ok(deepEqual({ a: 1, b: 2 }, { b: 2, a: 1 }));
  differ({ a: undefined }, {});
  differ({ a: undefined }, { b: undefined });
  differ({ a: 1 }, Object.defineProperty({ b: 1 }, "a", { value: 1 }));
  differ({ constructor: Object }, { a: 1 });
});

test("deepEqual() is not misled by an object that appears on both sides", () => {
  const s = { n: 7 };
  assert.ok(deepEqual([{ n: 7 }, s], [s, { n: 7 }]));
  differ([...Array(50).fill(s), s], [...Array(50).fill({ n: 7 }), { n: 8 }]);
});

test("deepEqual() compares built-in objects by content", () => {
  for (
    const make of [
      (n) => new Date(n),
      (n) => new RegExp("a", n ? "g" : ""),
      (n) => new URL(`https://example.com/${n}`),
      (n) => new URLSearchParams({ n }),
      (n) => new Error("e", { cause: { n } }),
      (n) => new AggregateError([n], "e"),
      (n) => Object.assign(new Error("e"), { code: n }),
      (n) => new DOMException("e", n ? "AbortError" : "DataError"),
      (n) => new DataView(Uint8Array.of(Math.random() * 99, n).buffer, 1, 1),
      (n) => Uint8Array.of(n).buffer,
      (n) => new Float64Array(n),
      (n) => Object(n),
      (n) => new Map([[{ key: n }, 1]]),
      (n) => new Map([["key", { n }]]),
      (n) => new Set([{ n }, { n: 5 }]),
    ]
  ) {
    assert.ok(deepEqual(make(1), make(1)), `${make}`);
    differ(make(0), make(1));
  }
  assert.ok(deepEqual(new Date(NaN), new Date(NaN)));
  differ(Uint8Array.of(1), Int8Array.of(1));
  differ([], {});
  differ(new Set(), new Map());
});

test("deepEqual() wants one class, but takes plain objects and other realms as alike", () => {
  class Point {
    x = 1;
  }
  assert.ok(deepEqual(new Point(), new Point()));
  differ(new Point(), { x: 1 });
  differ(
    new Point(),
    new (class Point {
      x = 1;
    })(),
  );
  assert.ok(deepEqual(Object.assign(Object.create(null), { x: 1 }), { x: 1 }));
  assert.ok(deepEqual(runInNewContext("({ a: [new Date(1)] })"), { a: [new Date(1)] }));
});

test("deepEqual() takes objects that it cannot look into as different", () => {
  differ(new WeakMap(), new WeakMap());
  differ(Promise.resolve(1), Promise.resolve(2));
  differ(() => 1, () => 1);
});

test("deepEqual() matches the members of sets and maps one to one, in any order", () => {
  assert.ok(deepEqual(new Set([[1], [2], [3]]), new Set([[3], [1], [2]])));
  differ(new Set([[1], [1], [2]]), new Set([[1], [2], [2]]));
  differ(new Set([[1], 1]), new Set([[1], [1]]));
  const [j, k] = [{}, {}];
  assert.ok(deepEqual(new Map([[j, 1], [k, 2]]), new Map([[j, 2], [k, 1]])));
});

test("deepEqual() forgets what it assumed in a match that failed", () => {
  const [one, two] = [{ n: [1] }, { n: [2] }];
  differ([new Set([{ n: [2] }, one]), new Set([one])], [
    new Set([{ n: [1] }, two]),
    new Set([two]),
  ]);
  differ([new Set([one]), new Set([{ n: [2] }, one])], [
    new Set([two]),
    new Set([{ n: [1] }, two]),
  ]);
});

test("deepEqual() follows cycles", () => {
  const ring = (values) => {
    const nodes = values.map((value) => ({ next: null, peers: new Set(), value }));
    nodes.forEach((node, index) => node.peers.add(node.next = nodes[(index + 1) % nodes.length]));
    return nodes[0];
  };
  assert.ok(deepEqual(ring([1, 2]), ring([1, 2, 1, 2])));
  differ(ring([1, 2, 3]), ring([1, 2, 4]));
});

test("deepEqual() visits a shared branch once", () => {
  for (const wrap of [undefined, (x) => new Set([[x], [x]])]) {
    assert.ok(deepEqual(doubled([1], wrap), doubled([1], wrap)));
    differ(doubled([1], wrap), doubled([2], wrap));
  }
});

test("deepEqual() handles 100,000 levels of each container", () => {
  for (const wrap of [undefined, (x) => [x], (x) => new Map([[1, x]]), (x) => new Set([[], x])]) {
    const value = nested([1], wrap);
    assert.ok(deepEqual(value, nested([1], wrap)));
    assert.equal(deepEqual(value, nested([2], wrap)), false);
  }
});

test("deepEqual() with nullishEqual takes null, undefined and missing as one", () => {
  const options = { nullishEqual: true };
  assert.ok(
    deepEqual({ a: null, b: [undefined], valueOf: null }, { b: [null], c: undefined }, options),
  );
  for (const other of [0, "", false, {}]) {
    assert.ok(!deepEqual({ a: other }, {}, options));
    assert.ok(!deepEqual({}, { a: other }, options));
    assert.ok(!deepEqual(null, other, options));
  }
});

test("deepEqual() compares objects of many keys in any order", () => {
  const entries = Array.from({ length: 40 }, (_, n) => [`k${n}`, { n }]);
  const table = (list) => Object.fromEntries(structuredClone(list));
  assert.ok(deepEqual(table(entries), table(entries.toReversed())));
  differ(table(entries), table(entries.slice(1)));
  differ(table(entries), table(entries.with(7, ["k7", { n: 0 }])));
  differ(table(entries.with(7, ["a", undefined])), table(entries.with(7, ["b", undefined])));
});

test("deepEqual() lets equal decide a pair, or decline", () => {
  const equal = (a, b) =>
    typeof a === "string" && typeof b === "string"
      ? a.toLowerCase() === b.toLowerCase()
      : undefined;
  const holding = (text) => [{ text }, new Map([[1, text]]), new Set([[text]]), new Error(text)];
  assert.equal(deepEqual(holding("a"), holding("A"), { equal }), true);
  assert.equal(deepEqual(holding("a"), holding("b"), { equal }), false);
  assert.equal(deepEqual(nested("a"), nested("A"), { equal }), true);
  assert.equal(deepEqual(1, 1, { equal: () => false }), false);
  assert.equal(deepEqual([], {}, { equal: () => true }), true);
  assert.throws(() => deepEqual(1, 1, { equal: 5 }), /^TypeError: .*"equal" .* got 5/);
});

test("deepEqual() with equal agrees with es-toolkit's isEqualWith()", () => {
  const value = fc.anything({
    key: fc.constant("a"),
    values: [fc.nat(3)],
    maxDepth: 2,
    maxKeys: 1,
  });
  const equal = (a, b) =>
    typeof a === "number" && typeof b === "number" ? a % 2 === b % 2 : undefined;
  fc.assert(fc.property(value, value, (a, b) => {
    assert.equal(deepEqual(a, b, { equal }), toolkit.isEqualWith(a, b, equal));
  }));
});
