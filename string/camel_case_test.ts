import assert from "node:assert/strict";
import { test } from "node:test";
import { camelCase } from "./camel_case.ts";

test("camelCase() joins words with capitals", () => {
  assert.equal(camelCase("__HTTP_server-port 2"), "httpServerPort2");
  assert.equal(camelCase("имя пользователя"), "имяПользователя");
  assert.equal(camelCase("a 𐐨𐐩"), "a𐐀𐐩");
  assert.equal(camelCase(""), "");
});

test("camelCase() refuses what is not text", () => {
  assert.throws(() => camelCase(null), { name: "TypeError", message: /"text" .* got null/ });
});
