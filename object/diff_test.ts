import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { anyValue, DEPTH, doubled, innermost, nested } from "../tests/support/shapes.ts";
import { applyDiff } from "./apply_diff.ts";
import { deepEqual } from "./deep_equal.ts";
import { deepMerge } from "./deep_merge.ts";
import { diff } from "./diff.ts";

test("diff() lists additions, removals and replacements with their paths", () => {
  assert.deepEqual(
    diff({ a: { x: 1, y: 1 }, list: [1, 2, 3] }, { a: { x: 2, z: undefined }, list: [1] }),
    [
      { op: "replace", path: ["a", "x"], value: 2, oldValue: 1 },
      { op: "remove", path: ["a", "y"], oldValue: 1 },
      { op: "add", path: ["a", "z"], value: undefined },
      { op: "remove", path: ["list", 2], oldValue: 3 },
      { op: "remove", path: ["list", 1], oldValue: 2 },
    ],
  );
  assert.deepEqual(diff(1, [1]), [{ op: "replace", path: [], value: [1], oldValue: 1 }]);
});

test("diff() is empty just for equal values, and applyDiff() turns a into b", () => {
  fc.assert(fc.property(fc.clone(anyValue, 2), ([a, b]) => diff(a, b).length === 0));
  const roundTrip = fc.property(fc.clone(anyValue, 2), anyValue, ([a, before], b) => {
    assert.deepEqual(applyDiff(a, diff(a, b)), b);
    assert.deepEqual(a, before);
  });
  fc.assert(roundTrip, { numRuns: 2000 });
});

test("diff() follows cycles and visits a shared branch once", () => {
  const family = (n) => {
    const parent = { children: [], n };
    parent.children.push({ parent }, { parent });
    return parent;
  };
  for (const make of [family, (n) => doubled([n])]) {
    assert.deepEqual(diff(make(1), make(1)), []);
    assert.ok(deepEqual(applyDiff(make(1), diff(make(1), make(2))), make(2)));
  }
});

test("diff() and applyDiff() handle 100,000 levels", () => {
  const a = nested(1);
  const changes = diff(a, nested(2));
  assert.deepEqual(changes.map(({ path }) => path.length), [DEPTH]);
  assert.equal(innermost(applyDiff(a, changes)), 2);
});

test("diff(), deepEqual() and deepMerge() pass over symbol keys", () => {
  const marked = { [Symbol("key")]: 1 };
  assert.deepEqual(diff(marked, {}), []);
  assert.ok(deepEqual(marked, {}));
  assert.deepEqual(Reflect.ownKeys(deepMerge(marked, marked)), []);
});
