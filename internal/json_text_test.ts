import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { fc } from "../tests/support/property.ts";
import { toJsonText } from "./json_text.ts";

const text = (value) => toJsonText("save", "value", value);

test("toJsonText() agrees with JSON.stringify on JSON values", () => {
  fc.assert(fc.property(fc.jsonValue(), (value) => text(value) === JSON.stringify(value)));
});

test("toJsonText() leaves out undefined properties, and accepts shared and foreign objects", () => {
  const shared = { n: 1 };
  assert.equal(text({ a: undefined, b: [shared, shared] }), '{"b":[{"n":1},{"n":1}]}');
  assert.equal(text(Object.assign(Object.create(null), { a: -0 })), '{"a":0}');
  assert.equal(text(runInNewContext("({ a: [1] })")), '{"a":[1]}');
  assert.equal(text(Object.defineProperty({}, Symbol("hidden"), { value: 1 })), "{}");
  const awkward = '{"__proto__":{"a":1},"constructor":2,"toJSON":3}';
  assert.equal(text(JSON.parse(awkward)), awkward);
});

test("toJsonText() refuses what JSON would change, and names the path", () => {
  const cycle = { list: [] };
  cycle.list.push(cycle);
  const cases = [
    [undefined, "value", "undefined"],
    [{ a: { b: [0, NaN] } }, "value.a.b[1]", "NaN"],
    [{ "a b": -Infinity }, 'value["a b"]', "-Infinity"],
    [[1n], "value[0]", "1n"],
    [{ run() {} }, "value.run", "a function"],
    [Symbol("s"), "value", "Symbol(s)"],
    [{ [Symbol("s")]: 1 }, "value", "an object with the key Symbol(s)"],
    [{ at: new Date(0) }, "value.at", "an instance of Date"],
    [new Map(), "value", "an instance of Map"],
    [new Uint8Array(1), "value", "an instance of Uint8Array"],
    [Object(1), "value", "an instance of Number"],
    [new (class User {})(), "value", "an instance of User"],
    [new (class List extends Array {})(), "value", "an instance of List"],
    [Object.create({ __proto__: null, inherited: 1 }), "value", "an instance of a class"],
    [Object.assign([], { toJSON: () => 1 }), "value", "an object with a toJSON method"],
    [[undefined], "value[0]", "undefined"],
    [new Array(1), "value[0]", "undefined"],
    [cycle, "value.list[0]", "a circular reference"],
  ];
  for (const [value, path, found] of cases) {
    const message = `Cannot save: "${path}" must be a JSON value, got ${found}`;
    assert.throws(() => text(value), { name: "TypeError", message });
  }
});

test("toJsonText() takes 1,000 levels of nesting, and refuses more with a short message", () => {
  const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 0);
  assert.equal(text(nested(1000)).length, 2001);
  for (const depth of [1001, 100_000]) {
    assert.throws(() => text(nested(depth)), /^TypeError: .{0,300}1000 levels of nesting$/);
  }
});
