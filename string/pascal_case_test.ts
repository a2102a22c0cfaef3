import assert from "node:assert/strict";
import { test } from "node:test";
import { pascalCase } from "./pascal_case.ts";

test("pascalCase() gives every word a capital", () => {
  assert.equal(pascalCase("__HTTP_server-port 2"), "HttpServerPort2");
  assert.equal(pascalCase("don't e\u0301clair 𐐨𐐩"), "DontE\u0301clair𐐀𐐩");
  assert.equal(pascalCase(""), "");
  assert.throws(() => pascalCase(null), /^TypeError: .*"text" .* got null/);
});
