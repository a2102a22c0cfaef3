import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { chunk } from "./chunk.ts";

test("chunk() keeps every item, in full chunks but for the last", () => {
  fc.assert(fc.property(fc.array(fc.nat()), fc.integer({ min: 1, max: 12 }), (items, size) => {
    const chunks = chunk(items, size);
    assert.deepEqual(chunks.flat(), items);
    assert.equal(chunks.length, Math.ceil(items.length / size));
    assert.ok(chunks.slice(0, -1).every(({ length }) => length === size));
  }));
});

test("chunk() refuses a size that is no positive integer", () => {
  assert.throws(() => chunk([], 0), {
    name: "RangeError",
    message: 'Cannot chunk: "size" must be a positive integer, got 0',
  });
  for (const size of [-1, 1.5, NaN, Infinity]) assert.throws(() => chunk([1], size), RangeError);
  assert.throws(() => chunk([1], "2"), { name: "TypeError", message: /got "2"/ });
});
