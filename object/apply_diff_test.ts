import assert from "node:assert/strict";
import { test } from "node:test";
import { applyDiff } from "./apply_diff.ts";

test("applyDiff() inserts into and removes from arrays, and shares the rest", () => {
  const base = { list: ["a", "b"], other: {} };
  const result = applyDiff(base, [{ op: "add", path: ["list", 0], value: "z" }, {
    op: "remove",
    path: ["list", 1],
  }]);
  assert.deepEqual([result.list, base.list], [["z", "b"], ["a", "b"]]);
  assert.equal(result.other, base.other);
});

test("applyDiff() does not change a value that a change brought in", () => {
  const value = { n: 1 };
  const result = applyDiff({}, [{ op: "add", path: ["a"], value }, {
    op: "replace",
    path: ["a", "n"],
    value: 2,
  }]);
  assert.deepEqual([result, value], [{ a: { n: 2 } }, { n: 1 }]);
});

test("applyDiff() refuses a path that the value lacks, inherited ones too", () => {
  for (
    const path of [["x", "y"], ["__proto__", "a"], ["constructor", "prototype", "a"], ["list", 2], [
      "list",
      "length",
    ]]
  ) {
    assert.throws(() => applyDiff({ list: [1] }, [{ op: "add", path, value: 1 }]), {
      name: "RangeError",
      message: /"changes\[0\].path" must exist/,
    });
  }
  assert.throws(() => applyDiff({}, [{ op: "remove", path: ["a"] }]), /got \["a"\]/);
  assert.throws(
    () => applyDiff({}, [{ op: "move", path: [] }]),
    /"changes\[0\].op" must be one of/,
  );
});
