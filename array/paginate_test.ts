import assert from "node:assert/strict";
import { test } from "node:test";
import { paginate } from "./paginate.ts";
import { range } from "./range.ts";

test("paginate() gives 20 items from the start, unless told otherwise", () => {
  assert.deepEqual(paginate(range(50)), range(20));
  assert.deepEqual(paginate(range(50), { offset: 45 }), range(45, 50));
  assert.deepEqual(paginate(range(50), { offset: 1, limit: Infinity }), range(1, 50));
  assert.deepEqual(paginate(range(50), { limit: 0 }), []);
  assert.deepEqual(paginate(range(50), { offset: 50 }), []);
});

test("paginate() refuses negative numbers and text from a query string", () => {
  assert.throws(() => paginate([], { offset: -1 }), { name: "RangeError", message: /"offset"/ });
  assert.throws(() => paginate([], { limit: "5" }), { name: "TypeError", message: /"limit"/ });
  assert.throws(() => paginate([], 5), { name: "TypeError", message: /"options"/ });
});
