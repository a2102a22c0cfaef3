import assert from "node:assert/strict";
import { test } from "node:test";
import { padEnd } from "./pad_end.ts";

test("padEnd() counts graphemes and cuts the fill to fit", () => {
  assert.equal(padEnd("👩‍👩‍👧", 2), "👩‍👩‍👧 ");
  assert.equal(padEnd("ab", 5, "xy"), "abxyx");
  assert.equal(padEnd("abc", 0), "abc");
});
