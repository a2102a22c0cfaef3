import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { chunkBy } from "./chunk_by.ts";

test("chunkBy() compares keys as a Map does", () => {
  assert.deepEqual(chunkBy([undefined, NaN, NaN, 0, -0, NaN], (n) => n), [[undefined], [NaN, NaN], [
    0,
    -0,
  ], [NaN]]);
  assert.deepEqual(chunkBy([], "length"), []);
});

test("chunkBy() agrees with es-toolkit", () => {
  const by = (n) => n % 3;
  fc.assert(fc.property(fc.array(fc.nat()), (items) => {
    assert.deepEqual(chunkBy(items, by), toolkit.chunkBy(items, by));
  }));
});
