import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { toQueryString } from "./to_query_string.ts";

test("toQueryString() escapes names and values, and repeats the name of an array", () => {
  assert.equal(
    toQueryString({ "a&": "é +'#", "b": [1, null, 2n], "c": [] }),
    "a%26=%C3%A9%20%2B%27%23&b=1&b=2",
  );
});

test("toQueryString() keeps falsy values, and leaves out nullish ones", () => {
  assert.equal(toQueryString({ a: 0, b: false, c: "", d: null, e: undefined }), "a=0&b=false&c=");
  assert.equal(toQueryString({}), "");
});

test("toQueryString() takes dates, pairs and any key", () => {
  assert.equal(toQueryString(new Map([["at", new Date(0)]])), "at=1970-01-01T00%3A00%3A00.000Z");
  assert.equal(toQueryString(new URLSearchParams("a=1&a=2")), "a=1&a=2");
  assert.equal(toQueryString(JSON.parse('{"__proto__": 1}')), "__proto__=1");
});

test("toQueryString() writes what URLSearchParams reads back", () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }));
  fc.assert(fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
    assert.deepEqual([...new URLSearchParams(toQueryString(pairs))], pairs);
  }));
});

test("toQueryString() refuses what a query cannot carry", () => {
  for (const a of [{}, [[1]], () => {}, Symbol(), new Date(NaN)]) {
    assert.throws(() => toQueryString({ a }), { name: "TypeError", message: /"a" must be/ });
  }
  assert.throws(() => toQueryString({ a: "\ud83d" }), RangeError);
  for (const params of ["a=1", ["ab"], null, [[1, 2]]]) {
    assert.throws(() => toQueryString(params), TypeError);
  }
});
