import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { takeWhile } from "./take_while.ts";

test("takeWhile() stops asking at the first item that fails", () => {
  const asked = [];
  assert.deepEqual(takeWhile([1, NaN, 2], (n, index) => asked.push(index) && n), [1]);
  assert.deepEqual(asked, [0, 1]);
  assert.deepEqual(takeWhile([], () => true), []);
  assert.throws(() => takeWhile([], null), /^TypeError: .*"by" .* got null/);
});

test("takeWhile() agrees with es-toolkit", () => {
  const by = (n, index) => n > index;
  fc.assert(fc.property(fc.array(fc.nat(20)), (items) => {
    assert.deepEqual(takeWhile(items, by), toolkit.takeWhile(items, by));
  }));
});

test("takeWhile() reads an endless generator up to the first item that fails, and closes it", () => {
  let last;
  function* count() {
    let n = 0;
    try {
      while (n < 1e6) yield ++n;
    } finally {
      last = n;
    }
  }
  assert.deepEqual([takeWhile(count(), (n) => n < 3), last], [[1, 2], 3]);
});
