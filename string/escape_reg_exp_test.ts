import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { escapeRegExp } from "./escape_reg_exp.ts";

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));

function assertLiteral(text) {
  const source = escapeRegExp(text);
  for (const flags of ["", "u", "v"]) {
    const whole = new RegExp(`^${source}$`, flags);
    assert.ok(whole.test(text), source);
    assert.ok(!whole.test(`\u00ff${text.slice(1)}`), source);
    const inClass = new RegExp(`[${source}]`, flags);
    assert.deepEqual(ASCII.filter((c) => inClass.test(c)), ASCII.filter((c) => text.includes(c)));
  }
}

test("escapeRegExp() matches only the text, in a class too, under every flag", () => {
  assertLiteral("*-/");
  for (const character of ASCII) assertLiteral(`a${character}${character}z`);
  fc.assert(fc.property(fc.string(), assertLiteral));
});

test("escapeRegExp() keeps ordinary text readable", () => {
  assert.equal(escapeRegExp("café 2.txt"), "café 2\\.txt");
});

test("escapeRegExp() refuses what is not text", () => {
  assert.throws(() => escapeRegExp(/a/), { name: "TypeError", message: /"text"/ });
});
