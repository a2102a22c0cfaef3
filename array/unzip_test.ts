import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { unzip } from "./unzip.ts";

test("unzip() gives the columns, and loses nothing of uneven rows", () => {
  assert.deepEqual(unzip(new Map([["a", 1], ["b", NaN]])), [["a", "b"], [1, NaN]]);
  assert.deepEqual(unzip([[1], [2, 3]]), [[1, 2], [undefined, 3]]);
  assert.deepEqual(unzip([]), []);
});

test("unzip() refuses a row that is no array, and columns too large to build", () => {
  assert.throws(() => unzip([[1], "ab"]), /^TypeError: .*"rows\[1\]" must be an array, got "ab"/);
  assert.throws(() => unzip(new Array(1e5).fill(new Array(1e5))), { name: "LimitError" });
});

test("unzip() agrees with es-toolkit", () => {
  fc.assert(fc.property(fc.array(fc.array(fc.nat(), { maxLength: 4 })), (rows) => {
    assert.deepEqual(unzip(rows), toolkit.unzip(rows));
  }));
});
