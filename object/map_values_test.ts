import assert from "node:assert/strict";
import { test } from "node:test";
import { mapValues } from "./map_values.ts";

test("mapValues() passes each value and key, and takes __proto__ as data", () => {
  const mapped = mapValues(JSON.parse('{"a": 1, "__proto__": 2}'), (value, key) => [key, value]);
  assert.equal(JSON.stringify(mapped), '{"a":["a",1],"__proto__":["__proto__",2]}');
  assert.throws(() => mapValues(null, String), /"object" must be an object, got null/);
});
