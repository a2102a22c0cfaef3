import assert from "node:assert/strict";
import { test } from "node:test";
import { chainComparators } from "./chain_comparators.ts";

test("chainComparators() stops at the first that decides", () => {
  assert.equal(chainComparators(() => 0, () => NaN, (a, b) => a - b, assert.fail)(1, 3), -2);
  assert.equal(chainComparators()(1, 3), 0);
});

test("chainComparators() names an argument that is no function", () => {
  assert.throws(() => chainComparators(() => 0, "age"), {
    name: "TypeError",
    message: /"comparators\[1\]" .* got "age"/,
  });
});
