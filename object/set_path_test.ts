import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { innermost } from "../tests/support/shapes.ts";
import { deepFreeze } from "./deep_freeze.ts";
import { getPath } from "./get_path.ts";
import { setPath } from "./set_path.ts";

test("setPath() copies the way, and shares the rest", () => {
  const before = deepFreeze({ list: [{ n: 1 }, { n: 2 }], other: {} });
  const after = setPath(before, "list[1].n", NaN);
  assert.deepEqual(after, { list: [{ n: 1 }, { n: NaN }], other: {} });
  assert.equal(after.list[0], before.list[0]);
  assert.equal(after.other, before.other);
  assert.equal(setPath(before, "", 5), 5);
  assert.equal(Object.getPrototypeOf(setPath(Object.create(null), "a", 1)), null);
});

test("setPath() makes what is missing", () => {
  assert.deepEqual(setPath({ a: null }, "a.0.b", 1), { a: [{ b: 1 }] });
  assert.deepEqual(setPath(undefined, ["a.b", "007", -1, 2 ** 32], 1), {
    "a.b": { "007": { "-1": { [2 ** 32]: 1 } } },
  });
  assert.equal(innermost(setPath({}, new Array(100_000).fill("next"), "end")), "end");
});

test("setPath() never reaches a prototype", () => {
  assert.deepEqual(setPath({}, "__proto__.x", 1), { ["__proto__"]: { x: 1 } });
  assert.deepEqual(Object.entries(setPath({}, "constructor.prototype.x", 1)), [
    ["constructor", { prototype: { x: 1 } }],
  ]);
  assert.throws(
    () => setPath({}, [["__proto__"], "x"], 1),
    /^TypeError: .*"path\[0\]" .* got an array/,
  );
  assert.equal({}.x, undefined);
});

test("setPath() refuses a way that would lose a value", () => {
  assert.throws(
    () => setPath({ a: 0 }, "a.b", 1),
    /^TypeError: .*a plain object at \["a"\] to take the key "b", got 0/,
  );
  for (const a of [new Map(), new Date(), new (class {})(), [1]]) {
    assert.throws(() => setPath({ a }, "a.length", 0), /^TypeError: Cannot set a path: "value"/);
  }
  assert.throws(() => setPath({}, 5, 1), /^TypeError: Cannot set a path: "path"/);
});

test("setPath() puts a value where getPath() finds it", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom("a", "__proto__", "valueOf", "", 0, 2)), (path) => {
      assert.equal(getPath(setPath(setPath({}, path, "old"), path, "new"), path), "new");
    }),
  );
});
