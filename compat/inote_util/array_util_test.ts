import assert from "node:assert/strict";
import { test } from "node:test";
import { ArrayUtil } from "./array_util.ts";

const { lpad, rpad, lpad_array, rpad_array, smart_join, paginate_list, uniquify } = ArrayUtil;

test("lpad() and rpad() grow the array itself, to 8 with null by default", () => {
  const row = ["x"];
  assert.equal(lpad(row, 3, "-"), row);
  assert.equal(rpad(row, 4, false), row);
  assert.deepEqual(row, ["-", "-", "x", false]);
  assert.deepEqual(lpad_array(), Array(8).fill(null));
  assert.deepEqual(rpad_array(null, 2, [0]), [[0], [0]]);
  assert.deepEqual(lpad(Object.freeze([1, 2]), -1), [1, 2]);
  assert.throws(() => lpad_array("text"), /"value" must be an array/);
});

test("smart_join() takes delimiters as arguments or as one object", () => {
  assert.equal(smart_join([1, 2, 3], "; ", " then "), "1; 2 then 3");
  assert.equal(smart_join([1, null, 3]), "1,,3");
  assert.equal(smart_join([1, 2, 3], "", null), "123");
  assert.equal(smart_join([1, 2, 3], null, "+"), "1,2+3");
  const style = { before: "(", first: "=", delimiter: "*", last: "/", after: ")" };
  assert.equal(smart_join([1, 2, 3, 4], style), "(1=2*3/4)");
  assert.equal(smart_join([1, 2], style), "(1=2)");
  assert.equal(smart_join([], style), "()");
  assert.equal(smart_join(undefined), null);
});

test("trim_trailing_null() and right_shift_args() look only at the end", () => {
  const list = [null, 0, undefined, null];
  assert.deepEqual(ArrayUtil.trim_trailing_null(list), [null, 0]);
  assert.equal(list.length, 4);
  assert.deepEqual(ArrayUtil.right_shift_args(1, null, 0, undefined), [null, 1, null, 0]);
  assert.deepEqual(ArrayUtil.right_shift_args(), []);
});

test("paginate_list() gives 20 items by default, and reads numerals", () => {
  const list = Array.from({ length: 50 }, (_, index) => index);
  assert.deepEqual(paginate_list(list), list.slice(0, 20));
  assert.deepEqual(paginate_list(list, 48, null), [48, 49]);
  assert.deepEqual(paginate_list(list, "10", "2"), [10, 11]);
  assert.deepEqual(paginate_list(list, 3, 0), []);
});

test("the set tests ignore order and repeats, and a strict subset is a proper one", () => {
  assert.equal(ArrayUtil.is_subset_of([5, 5, 4], [4, 5]), true);
  assert.equal(ArrayUtil.subset_of([5], ["5"]), false);
  assert.equal(ArrayUtil.is_strict_subset_of([5, 5], [4, 5]), true);
  assert.equal(ArrayUtil.strict_subset_of([5], [5, 5]), false);
  assert.equal(ArrayUtil.sets_are_equal([4, 5, 4], [5, 4]), true);
  assert.equal(ArrayUtil.sets_are_equal([4, 5], [5]), false);
});

test("arrays_are_equal() compares in depth and in order", () => {
  assert.equal(ArrayUtil.arrays_are_equal([[7], { n: null }], [[7], {}]), true);
  assert.equal(ArrayUtil.arrays_are_equal([7, 8], [8, 7]), false);
});

test("the array tests refuse anything but arrays", () => {
  for (const name of ["subset_of", "strict_subset_of", "sets_are_equal", "arrays_are_equal"]) {
    assert.throws(() => ArrayUtil[name]("ab", []), /"a" must be an array, got "ab"/);
    assert.throws(() => ArrayUtil[name]([], null), /"b" must be an array, got null/);
  }
});

test("uniquify() keeps the first of each value or field", () => {
  assert.deepEqual(uniquify(["__proto__", 0, "0", "__proto__"], null), ["__proto__", 0, "0"]);
  const rows = [{ "a.b": 1, n: 1 }, { "a.b": 2 }, { "a.b": 1, n: 2 }, "x", "y", null];
  assert.deepEqual(uniquify(rows, "a.b"), [rows[0], rows[1], "x", "y", null]);
});
