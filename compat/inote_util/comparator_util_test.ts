import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { ComparatorUtil } from "./comparator_util.ts";

const { compare, composite_comparator, field_comparator, path_comparator } = ComparatorUtil;
const { case_insensitive_compare, desc_comparator, slow_equals } = ComparatorUtil;

test("slow_equals() counts the positions that agree and differ", () => {
  assert.deepEqual(slow_equals("héron", "héron"), [true, 5, 0]);
  assert.deepEqual(slow_equals("heron", "her"), [false, 3, 2]);
  assert.deepEqual(slow_equals(Buffer.of(1, 2), Buffer.of(9, 2, 0)), [false, 1, 2]);
  assert.deepEqual(slow_equals("é", Buffer.from("é")), [true, 2, 0]);
  assert.deepEqual(slow_equals("\ud800", "\ud801"), [false, 0, 1]);
  assert.deepEqual(slow_equals("", ""), [true, 0, 0]);
  assert.throws(() => slow_equals(undefined, undefined), TypeError);
});

test("compare() puts null first, numbers by size and text as a dictionary does", () => {
  assert.deepEqual(["f", "D", null, "é", "d"].sort(compare), [null, "d", "D", "é", "f"]);
  assert.deepEqual([100, 9, null].sort(compare), [null, 9, 100]);
  assert.equal(compare(new Date(5), new Date(4)), 1);
  assert.equal(compare(undefined, null), 0);
});

test("case_insensitive_compare() orders as compare() does", () => {
  assert.equal(case_insensitive_compare("A", "a"), 1);
  assert.equal(case_insensitive_compare("a", "A"), -1);
  assert.equal(case_insensitive_compare("Oak", "Oak"), 0);
  assert.equal(case_insensitive_compare("Oak", "elm"), 1);
  assert.equal(case_insensitive_compare(null, "elm"), -1);
});

test("field_comparator() uses the locale only on request, and takes a name whole", () => {
  const sorted = (...args) =>
    ["Z", "é", "b"].map((text) => ({ "a.b": text })).sort(field_comparator("a.b", ...args))
      .map((row) => row["a.b"]);
  assert.deepEqual(sorted(), ["b", "Z", "é"]);
  assert.deepEqual(sorted(true), ["b", "é", "Z"]);
});

test("path_comparator() follows fields, and puts a missing one first", () => {
  const rows = [{ at: { x: 2 } }, null, { at: { x: 1 } }];
  assert.deepEqual(rows.toSorted(path_comparator(["at", "x"])), [null, rows[2], rows[0]]);
});

test("composite_comparator() settles ties, here in descending order", () => {
  const order = composite_comparator([field_comparator(0), desc_comparator(field_comparator(1))]);
  assert.deepEqual([[2, 1], [1, 1], [1, 2]].sort(order), [[1, 2], [1, 1], [2, 1]]);
  assert.equal(ComparatorUtil.descending_comparator(compare)(1, 2), 1);
  assert.equal(composite_comparator([])(1, 2), 0);
});
