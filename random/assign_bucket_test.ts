import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { assignBucket } from "./assign_bucket.ts";

const ids = (count) => Array.from({ length: count }, (_, index) => `u${index}`);
const assign = (count, buckets, options) =>
  ids(count).map((id) => assignBucket(id, [...buckets], options));

test("assignBucket() gives the released assignments", () => {
  assert.equal(assign(24, "abc").join(""), "cbcaabacbbbccbccaacaacca");
  assert.equal(assign(24, "abc", { salt: "exp1" }).join(""), "baabcacaacccbcaaabbcccca");
  const weighted = assign(24, "abc", { salt: "exp1", weights: [1, 3, 6] });
  assert.equal(weighted.join(""), "bbbccacabcccccbbabccccca");
  const buckets = [...Array(1000).keys()];
  assert.deepEqual(
    ["", "42", 42, 42n, "日本🎲"].map((id) => assignBucket(id, buckets, { salt: "é" })),
    [692, 142, 142, 142, 849],
  );
});

test("assignBucket() spreads ids evenly, and independently under similar salts", () => {
  const [first, second] = ["exp1", "exp3"].map((salt) => assign(1000, "ab", { salt }));
  const agreeing = first.filter((bucket, index) => bucket === second[index]).length;
  assert.ok(agreeing > 450 && agreeing < 550, `${agreeing} agree`);
  const [rows, columns] = ["1", "2"].map((salt) => assign(10_000, "abcde", { salt }));
  assertUniform(rows.map((row, index) => row + columns[index]), 25);
});

test("assignBucket() follows the weights, and a growing first bucket keeps its ids", () => {
  const before = assign(5000, "ab", { weights: [0.1, 0.9] });
  const after = assign(5000, "ab", { weights: [25, 75] });
  assert.ok(Math.abs(after.filter((bucket) => bucket === "a").length - 1250) < 100);
  assert.ok(before.every((bucket, index) => bucket === "b" || after[index] === "a"));
  assert.deepEqual(new Set(assign(500, "abc", { weights: [0, 5e-324, 0] })), new Set("b"));
  assert.deepEqual(assign(500, "abc", { weights: [2, 2, 2] }), assign(500, "abc"));
});

test("assignBucket() refuses bad arguments", () => {
  assert.throws(() => assignBucket(undefined, [1]), /^TypeError: .*"id"/);
  assert.throws(() => assignBucket("u", 2), /^TypeError: .*"buckets"/);
  assert.throws(() => assignBucket("u", []), /^RangeError: .*"buckets.length"/);
  assert.throws(() => assignBucket("u", [1], "salt"), /^TypeError: .*"options"/);
  assert.throws(() => assignBucket("u", [1], { salt: 1 }), /^TypeError: .*"salt"/);
  for (const weights of [[1], [1, -1], [1, NaN], [0, 0], [1e308, 1e308]]) {
    assert.throws(() => assignBucket("u", [1, 2], { weights }), /^RangeError: .*"weights/);
  }
});
