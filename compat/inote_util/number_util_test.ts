import assert from "node:assert/strict";
import { test } from "node:test";
import { NumberUtil } from "./number_util.ts";

const { is_float, is_int, round_decimal, to_float, to_int } = NumberUtil;

test("round_decimal() gives text with just the digits asked for", () => {
  assert.equal(round_decimal(9.96, 1), "10.0");
  assert.equal(round_decimal(" 0.125 ", 2), "0.13");
  assert.equal(round_decimal(8765, -3), "9000");
  assert.equal(round_decimal(1e-7, null), "0");
  assert.equal(round_decimal(-0.004, 2), "0.00");
});

test("round_decimal() rounds decimal halves away from zero", () => {
  assert.equal(round_decimal(1.005, 2), "1.01");
  assert.equal(round_decimal(-4.5), "-5");
});

test("round_decimal() gives null for what is not a finite number", () => {
  for (const bad of [undefined, "", "4 kg", NaN, Infinity, true, {}]) {
    assert.equal(round_decimal(bad), null);
  }
});

test("the integer and float readers accept plain numerals only", () => {
  const read = (value) => [is_int(value), to_int(value), is_float(value), to_float(value)];
  for (const value of [-42, "-42", -42n]) assert.deepEqual(read(value), [true, -42, true, -42]);
  assert.deepEqual(read("-0"), [true, 0, true, 0]);
  assert.deepEqual(read("-.25"), [false, null, true, -0.25]);
  assert.deepEqual(read("3.0"), [false, null, true, 3]);
  const numerals = ["+1", "01", "00.5", "1.", ".", "-", "2e2", "1\n", "0x1"];
  for (const bad of [...numerals, NaN, undefined, [1], { toString: "1" }]) {
    assert.deepEqual(read(bad), [false, null, false, null]);
  }
});

test("the readers refuse a megabyte of digits with a bad end", () => {
  const text = `${"1".repeat(1e6)}.${"1".repeat(1e6)}x`;
  assert.deepEqual([is_int(text), is_float(text), round_decimal(text)], [false, false, null]);
});

test("round_decimal() reads plain numerals only", () => {
  for (const text of ["+5", " +.5", "1e3", "5.", ".", "-", "0x10"]) {
    assert.equal(round_decimal(text, 2), null, text);
  }
  assert.deepEqual(["-5", "007", " .5"].map((n) => round_decimal(n, 1)), ["-5.0", "7.0", "0.5"]);
});
