import * as toolkit from "es-toolkit";
import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { constantCase } from "./constant_case.ts";
import { pascalCase } from "./pascal_case.ts";
import { titleCase } from "./title_case.ts";
import { words } from "./words.ts";

test("words() keeps each word as it is written", () => {
  assert.deepEqual(words("listAPIs of IPv6_hosts"), ["list", "APIs", "of", "IPv6", "hosts"]);
  assert.deepEqual(words("'O'Brien’s' URL's 1'a"), ["O'Brien’s", "URL's", "1", "a"]);
  assert.deepEqual(words("cafe\u0301E\u0301clair ❤️ 𐐨𐐩𐐀𐐨 \ud800"), [
    "cafe\u0301",
    "E\u0301clair",
    "𐐨𐐩",
    "𐐀𐐨",
  ]);
  assert.deepEqual(words("__proto__"), ["proto"]);
  assert.deepEqual(words(""), []);
  assert.equal(words("aB ".repeat(5e5)).length, 1e6);
  assert.throws(() => words(null), /^TypeError: .*"text" .* got null/);
});

test("words() and the cases built on it agree with es-toolkit on letters", () => {
  const piece = fc.constantFrom(
    "user",
    "Name",
    "HTTP",
    "A",
    "é",
    "Éa",
    "я",
    "Юг",
    " ",
    "_",
    "-",
    ". ",
  );
  fc.assert(fc.property(fc.array(piece).map((pieces) => pieces.join("")), (text) => {
    assert.deepEqual(words(text), toolkit.words(text));
    assert.equal(pascalCase(text), toolkit.pascalCase(text));
    assert.equal(constantCase(text), toolkit.constantCase(text));
    assert.equal(titleCase(text), toolkit.startCase(text));
  }));
});
