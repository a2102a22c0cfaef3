import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { camelCase } from "./camel_case.ts";
import { snakeCase } from "./snake_case.ts";

test("snakeCase() undoes camelCase()", () => {
  const words = fc.array(fc.stringMatching(/^[a-zéя]{2,6}[0-9]{0,2}$/));
  fc.assert(fc.property(words, (words) => {
    assert.equal(snakeCase(camelCase(words.join(" "))), words.join("_"));
  }));
});

test("snakeCase() leaves its own result as it is", () => {
  fc.assert(fc.property(fc.string(), (text) => {
    assert.equal(snakeCase(snakeCase(text)), snakeCase(text));
  }));
});

test("snakeCase() refuses what is not text", () => {
  assert.throws(() => snakeCase(1), { name: "TypeError", message: /"text" .* got 1/ });
});
