import assert from "node:assert/strict";
import { test } from "node:test";
import { parseMediaType } from "./parse_media_type.ts";

const parametersOf = (text) => parseMediaType(`a/b; ${text}`).parameters;

test("parseMediaType() folds the case of names, and keeps that of values", () => {
  assert.deepEqual(parseMediaType(" Text/HTML ;CharSet=UTF-8\t"), {
    type: "text/html",
    parameters: { charset: "UTF-8" },
  });
  assert.deepEqual(parseMediaType("image/svg+xml"), { type: "image/svg+xml", parameters: {} });
});

test("parseMediaType() reads quoted values", () => {
  const expected = { a: 'x;y="z"\\', b: "", c: "e\u0301😀" };
  assert.deepEqual(parametersOf('a="x;y=\\"z\\"\\\\"; b=""; c="e\u0301😀"'), expected);
});

test("parseMediaType() takes what senders commonly get wrong", () => {
  assert.deepEqual(parametersOf("; a = 1 ;; A=2;"), { a: "1" });
  assert.deepEqual(parametersOf("boundary=----=_Part/1:2"), { boundary: "----=_Part/1:2" });
});

test("parseMediaType() takes __proto__ and constructor as names like any other", () => {
  const parameters = parametersOf("__proto__=a; constructor=b");
  assert.deepEqual(Object.entries(parameters), [["__proto__", "a"], ["constructor", "b"]]);
  assert.equal(Object.getPrototypeOf(parameters), Object.prototype);
});

test("parseMediaType() says where the text goes wrong", () => {
  for (
    const [text, column] of [
      ["", 1],
      ["text", 5],
      ["text/", 6],
      ["tëxt/plain", 2],
      ["a/b, c/d", 4],
      ["a/b; c=1, d/e", 9],
      ["a/b; c", 7],
      ["a/b; c=", 8],
      ['a/b; c="d', 10],
      ['a/b; c="d"e', 11],
      ['a/b; c="\r\n"', 9],
      ["a/b; c=d\r\nX: 1", 9],
    ]
  ) assert.throws(() => parseMediaType(text), { name: "ParseError", line: 1, column }, text);
  assert.throws(() => parseMediaType('a/b; c="\\'), /expected a closing quote/);
  assert.throws(() => parseMediaType(null), /"text" must be a string, got null/);
});
