import assert from "node:assert/strict";
import { test } from "node:test";
import { titleCase } from "./title_case.ts";

test("titleCase() keeps apostrophes, and drops other punctuation", () => {
  assert.equal(titleCase(" it’s a dogsLife, OK? "), "It’s A Dogs Life Ok");
  assert.equal(titleCase("e\u0301clair_𐐨𐐩"), "E\u0301clair 𐐀𐐩");
  assert.equal(titleCase(""), "");
  assert.throws(() => titleCase(null), /^TypeError: .*"text" .* got null/);
});
