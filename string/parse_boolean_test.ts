import assert from "node:assert/strict";
import { test } from "node:test";
import { parseBoolean } from "./parse_boolean.ts";

test("parseBoolean() reads the usual words in any case", () => {
  for (const text of ["true", "T", "Yes", "y", "ON", "1", " true\r\n"]) {
    assert.equal(parseBoolean(text), true, text);
  }
  for (const text of ["false", "F", "No", "n", "OFF", "0", "\t0 "]) {
    assert.equal(parseBoolean(text), false, text);
  }
});

test("parseBoolean() gives undefined for other text and for none", () => {
  for (const text of ["", " ", "2", "yess", "no\nyes", "constructor", null, undefined]) {
    assert.equal(parseBoolean(text), undefined);
  }
});

test("parseBoolean() refuses what is not text", () => {
  assert.throws(() => parseBoolean(1), {
    name: "TypeError",
    message: 'Cannot parse a boolean: "text" must be a string, got 1',
  });
});
