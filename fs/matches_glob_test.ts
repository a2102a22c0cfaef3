import assert from "node:assert/strict";
import { test } from "node:test";
import picomatch from "picomatch";
import { fc } from "../tests/support/property.ts";
import { matchesGlob } from "./matches_glob.ts";

test("matchesGlob() knows each kind of wildcard, and takes other characters as they are", () => {
  for (
    const [pattern, match, other] of [
      ["*.ts", "./a.ts", "src/a.ts"],
      ["**/*.ts", "/abs/a.ts", "../a.ts"],
      ["/abs/*", "/abs/a", "abs/a"],
      ["a?c", "abc", "a/c"],
      ["[!a]", "b", "a"],
      ["{a,b/{c,d}}.js", "b/d.js", "b.js"],
      ["{08..12}.log", "09.log", "9.log"],
      ["{1..10}{a..c}", "10b", "0b"],
      ["{a}", "{a}", "a"],
      ["@(a|.b).js", ".b.js", "ab.js"],
      ["*.@(c++|h)", "a.c++", "a.cc"],
      ["+(a+b)", "a+ba+b", "aab"],
      ["!(*.min).js", "a.js", "a.min.js"],
      ["\\[id\\]/*", "[id]/page", "i/page"],
      ["(shop)/* (1).jpg", "(shop)/a (1).jpg", "shop/a 1.jpg"],
      ['c++ "*"|$^', 'c++ "a"|$^', "$^"],
      ["*.txt", "\na.txt", "a.TXT"],
      ["src/**", "src/", "src"],
      ["*/", "src/", "src"],
      ["__proto__/*", "__proto__/constructor", "constructor/a"],
    ]
  ) {
    assert.equal(matchesGlob(match, pattern), true, `${pattern} on ${match}`);
    assert.equal(matchesGlob(other, pattern), false, `${pattern} on ${other}`);
  }
});

test("matchesGlob() agrees with picomatch on several stars in one name", () => {
  const join = (...units) =>
    fc.array(fc.constantFrom(...units), { minLength: 1, maxLength: 7 }).map((all) => all.join(""));
  const patterns = join("*", "*", "*a", "b*", "a", "-", "?", "[ab]", "[!a]");
  fc.assert(fc.property(patterns, fc.array(join("a", "b", "-")), (pattern, names) => {
    const expected = names.filter((name) => picomatch.isMatch(name, pattern, { posix: true }));
    assert.deepEqual(names.filter((name) => matchesGlob(name, pattern)), expected);
  }));
});

test("matchesGlob() ends for a long name that nearly matches many stars", () => {
  const name = "-".repeat(60_000);
  for (const pattern of ["*-*-*-*-*-*.log", "-**-*?*[-]*-*-*.log"]) {
    assert.equal(matchesGlob(name, pattern), false);
    assert.equal(matchesGlob(`${name}.log`, pattern), true);
  }
});

test("matchesGlob() ends for groups that a regular expression would try in every way", () => {
  for (const pattern of ["+(a|aa)b", "*(*(*(a)))b", "!(!(!(!(!(*a)))))b"]) {
    assert.equal(matchesGlob("a".repeat(100), pattern), false);
  }
  const nested = (depth) => `${"@(".repeat(depth)}a${")".repeat(depth)}`;
  assert.equal(matchesGlob("a", nested(256)), true);
  assert.throws(() => matchesGlob("a", nested(257)), /at most 256 groups/);
});

test("matchesGlob() negates, ignores, and minds dot", () => {
  assert.equal(matchesGlob("a.js", "!*.md"), true);
  assert.equal(matchesGlob("a.md", "!*.md"), false);
  assert.equal(matchesGlob("dist/x/a.js", "**", { ignore: "dist" }), false);
  assert.equal(matchesGlob(".a", "*"), false);
  assert.equal(matchesGlob(".a", "*", { dot: true }), true);
  assert.equal(matchesGlob("", "**"), false);
});

test("matchesGlob() sees a change to an array of patterns", () => {
  const patterns = ["a"];
  assert.equal(matchesGlob("b", patterns), false);
  patterns.push("b");
  assert.equal(matchesGlob("b", patterns), true);
});

test("matchesGlob() refuses wrong arguments, and braces without end", () => {
  assert.throws(() => matchesGlob(1, "*"), /"path" must be/);
  assert.throws(() => matchesGlob("a", [1n]), /"patterns" must be/);
  for (const pattern of ["{a,b}".repeat(40), "{1..999999999999}"]) {
    assert.throws(() => matchesGlob("a", pattern), { name: "LimitError", limit: 10_000 });
  }
});
