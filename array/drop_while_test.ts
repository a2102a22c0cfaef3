import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { dropWhile } from "./drop_while.ts";

test("dropWhile() keeps everything from the first item that fails", () => {
  assert.deepEqual(dropWhile(["a", "", "b"], "length"), ["", "b"]);
  assert.deepEqual(dropWhile([1, 2], () => true), []);
  assert.deepEqual(dropWhile([], () => false), []);
  assert.throws(() => dropWhile([]), /^TypeError: .*"by" .* got undefined/);
});

test("dropWhile() agrees with es-toolkit", () => {
  const by = (n, index) => n > index;
  fc.assert(fc.property(fc.array(fc.nat(20)), (items) => {
    assert.deepEqual(dropWhile(items, by), toolkit.dropWhile(items, by));
  }));
});
