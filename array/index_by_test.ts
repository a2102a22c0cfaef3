import assert from "node:assert/strict";
import { test } from "node:test";
import { indexBy } from "./index_by.ts";

const ROWS = [{ k: "a", x: 1, y: 1 }, { k: "b" }, { k: "a", y: 2 }].map(Object.freeze);

test("indexBy() handles duplicates in each of four ways", () => {
  const index = (duplicates) => [...indexBy(ROWS, "k", { duplicates })];
  assert.deepEqual(index(undefined), [["a", ROWS[2]], ["b", ROWS[1]]]);
  assert.deepEqual(index("skip"), [["a", ROWS[0]], ["b", ROWS[1]]]);
  assert.deepEqual(index("stack"), [["a", [ROWS[0], ROWS[2]]], ["b", [ROWS[1]]]]);
  assert.deepEqual(index("merge"), [["a", { k: "a", x: 1, y: 2 }], ["b", ROWS[1]]]);
});

test("indexBy() merges __proto__ as data", () => {
  const rows = JSON.parse('[{"k": 1}, {"k": 1, "__proto__": {"admin": true}}]');
  const merged = indexBy(rows, "k", { duplicates: "merge" }).get(1);
  assert.equal(Object.getPrototypeOf(merged), Object.prototype);
  assert.deepEqual(Object.keys(merged), ["k", "__proto__"]);
});

test("indexBy() refuses an unknown way, and items that cannot be merged", () => {
  assert.throws(() => indexBy([], "k", { duplicates: "x" }), { name: "RangeError" });
  assert.throws(() => indexBy([], "k", "skip"), { name: "TypeError", message: /"options"/ });
  assert.throws(() => indexBy(["a", "b"], "length", { duplicates: "merge" }), {
    name: "TypeError",
    message: /merged, got "a"/,
  });
});
