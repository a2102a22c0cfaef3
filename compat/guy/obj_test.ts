import assert from "node:assert/strict";
import { test } from "node:test";
import { obj } from "./mod.ts";

const { pick_with_fallback, nullify_undefined, omit_nullish } = obj;
const row = Object.freeze({ zero: 0, no: false, nil: null, unset: undefined });

test("obj.pick_with_fallback() fills in what is missing, null or undefined", () => {
  assert.deepEqual(
    pick_with_fallback(row, "?", "zero", "nil", "unset", "absent", "constructor"),
    { zero: 0, nil: "?", unset: "?", absent: "?", constructor: "?" },
  );
  assert.deepEqual(pick_with_fallback(row, "?"), {});
  assert.deepEqual(pick_with_fallback(null, "?", "zero"), { zero: "?" });
});

test("obj.nullify_undefined() copies with null for undefined", () => {
  assert.deepEqual(nullify_undefined(row), { zero: 0, no: false, nil: null, unset: null });
  assert.deepEqual([nullify_undefined(null), nullify_undefined()], [{}, {}]);
});

test("obj.omit_nullish() copies without null and undefined, at the top only", () => {
  assert.deepEqual(omit_nullish({ ...row, row }), { zero: 0, no: false, row });
  assert.deepEqual([omit_nullish(null), omit_nullish()], [{}, {}]);
});

test("obj takes __proto__ as data", () => {
  const data = JSON.parse('{"__proto__": {"x": 1}}');
  const picked = pick_with_fallback(data, 0, "__proto__");
  for (const copy of [picked, nullify_undefined(data), omit_nullish(data)]) {
    assert.deepEqual([Object.entries(copy), copy.x], [[["__proto__", { x: 1 }]], undefined]);
  }
});
