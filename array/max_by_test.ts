import assert from "node:assert/strict";
import { test } from "node:test";
import { maxBy } from "./max_by.ts";

test("maxBy() gives the first of the greatest, passing over missing keys", () => {
  const items = [NaN, -5, -2, -2, NaN].map((time, id) => ({ at: new Date(time), id }));
  assert.equal(maxBy(items, "at").id, 2);
  assert.equal(maxBy(["a", "C", "b"], String), "C");
});
