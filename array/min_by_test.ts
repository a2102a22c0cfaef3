import assert from "node:assert/strict";
import { test } from "node:test";
import { minBy } from "./min_by.ts";

test("minBy() gives the first of the least, passing over missing keys", () => {
  const items = [NaN, null, 3, 0, 0, undefined].map((n, id) => ({ n, id }));
  assert.equal(minBy(items, "n").id, 3);
  assert.equal(minBy([Infinity], Number), Infinity);
  assert.equal(minBy([NaN], Number), undefined);
  assert.equal(minBy([], Number), undefined);
});
