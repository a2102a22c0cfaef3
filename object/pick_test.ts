import assert from "node:assert/strict";
import { test } from "node:test";
import { pick } from "./pick.ts";

test("pick() copies the keys that are there, getters included", () => {
  assert.deepEqual(pick({ a: 1, b: undefined, c: 3 }, ["a", "b", "d", "valueOf"]), {
    a: 1,
    b: undefined,
  });
  assert.deepEqual(pick(new URL("https://example.com"), ["host"]), { host: "example.com" });
});

test("pick() takes __proto__ as data, and refuses keys that are no array", () => {
  assert.deepEqual(Object.keys(pick(JSON.parse('{"__proto__": {}}'), ["__proto__"])), [
    "__proto__",
  ]);
  assert.deepEqual(Object.keys(pick({}, ["__proto__"])), []);
  assert.throws(() => pick({}, "a"), /"keys" must be an array, got "a"/);
});
