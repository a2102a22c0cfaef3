import assert from "node:assert/strict";
import { test } from "node:test";
import { kebabCase } from "./kebab_case.ts";

test("kebabCase() joins words with hyphens", () => {
  assert.equal(kebabCase(" innerHTML_utf8Text "), "inner-html-utf8-text");
});

test("kebabCase() refuses what is not text", () => {
  assert.throws(() => kebabCase([]), { name: "TypeError", message: /"text" .* got an array/ });
});
