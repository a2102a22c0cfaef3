import assert from "node:assert/strict";
import { test } from "node:test";
import { ValidationError } from "../../errors/validation_error.ts";
import { createTypes } from "./types.ts";

test("types.isa knows each basic type from all the others", () => {
  const cases = [
    [undefined, "undefined"],
    [null, "null"],
    [false, "boolean"],
    [0, "number float integer cardinal"],
    [-1, "number float integer"],
    [0.5, "number float"],
    [Infinity, "number"],
    [NaN, ""],
    [1n, "bigint"],
    ["", "string text"],
    ["a", "string text nonempty_text"],
    [Symbol(), "symbol"],
    [() => {}, "function"],
    [{}, "object"],
    [[], "array list"],
    [new Date(), "date"],
    [/a/, "regex"],
    [new Map(), "map"],
    [new Set(), "set"],
    [new RangeError(), "error"],
  ];
  const { isa } = createTypes();
  const names = [...new Set(cases.flatMap(([, types]) => types.split(" ")))].filter(Boolean);
  for (const [value, types] of cases) {
    assert.equal(names.filter((name) => isa[name](value)).join(" "), types);
  }
});

test("types.declare() takes named tests, one test, or a bare function", () => {
  const { declare, isa, validate } = createTypes();
  const isEven = (n) => n % 2 === 0;
  for (const spec of [{ tests: { isEven } }, { tests: isEven }, isEven]) {
    declare("even", spec);
    assert.deepEqual([isa.even(2), isa.even(3), isa("even", 2)], [true, false, true]);
    assert.deepEqual([validate.even(2), validate("even", 2)], [true, true]);
  }
  assert.equal(createTypes().isa.even, undefined);
});

test("types.validate names the first test that fails, and runs no later one", () => {
  const { declare, validate } = createTypes();
  declare("user", { tests: { exists: (x) => x, "has a name": (x) => x.name } });
  assert.throws(() => validate.user(null), {
    message: 'Cannot accept null as a valid user: fails the test "exists"',
  });
  assert.throws(() => validate.user({}), /"has a name"/);
  assert.throws(() => validate.text(1), ValidationError);
});

test("types.declare() takes any name", () => {
  const { declare, isa } = createTypes();
  for (const name of ["name", "length", "call", "constructor", "__proto__", "text"]) {
    declare(name, (x) => x === name);
    assert.deepEqual([isa[name](name), isa[name]("other")], [true, false]);
  }
  assert.equal(Object.getPrototypeOf(isa), Function.prototype);
});

test("types refuses an unknown type and a malformed declaration", () => {
  const { declare, isa } = createTypes();
  assert.throws(() => isa("toString", 1), /"type" must be a declared type, got "toString"/);
  assert.throws(() => declare("a"), /"tests" must be an object, got undefined/);
  assert.throws(() => declare("a", { tests: { long: 1 } }), /"long" must be a function/);
  assert.throws(() => declare(1, Boolean), /"name" must be a string/);
});
