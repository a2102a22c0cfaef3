import assert from "node:assert/strict";
import { test } from "node:test";
import { omit } from "./omit.ts";

test("omit() leaves out string, number and symbol keys", () => {
  const [kept, dropped] = [Symbol(), Symbol()];
  assert.deepEqual(omit({ a: 1, b: 2, 3: 3, [kept]: 4, [dropped]: 5 }, ["a", 3, dropped]), {
    b: 2,
    [kept]: 4,
  });
  assert.deepEqual(Object.keys(omit(JSON.parse('{"__proto__": {}}'), [])), ["__proto__"]);
});
