import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { isPlainObject } from "./is_plain_object.ts";

test("isPlainObject() accepts literals of any realm and objects without a prototype", () => {
  const values = [{}, { constructor: 1 }, Object.create(null), runInNewContext("({})")];
  assert.deepEqual(values.map(isPlainObject), [true, true, true, true]);
});

test("isPlainObject() refuses all else", () => {
  for (
    const value of [
      null,
      1,
      [],
      () => {},
      new (class {})(),
      new Map(),
      Object.create(Object.create(null)),
    ]
  ) {
    assert.equal(isPlainObject(value), false);
  }
});
