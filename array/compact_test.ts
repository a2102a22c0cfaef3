import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { compact } from "./compact.ts";

test("compact() drops every falsy value, and holes", () => {
  assert.deepEqual(compact([0, -0, 0n, NaN, "", null, undefined, false, "0", [], 1]), ["0", [], 1]);
  assert.deepEqual(compact(new Array(3)), []);
  assert.deepEqual(compact([]), []);
});

test("compact() agrees with es-toolkit", () => {
  fc.assert(fc.property(fc.array(fc.oneof(fc.falsy(), fc.anything())), (items) => {
    assert.deepEqual(compact(items), toolkit.compact(items));
  }));
});
