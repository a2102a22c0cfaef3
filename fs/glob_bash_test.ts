import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";
import { skipWithout } from "../tests/support/programs.ts";
import { fc } from "../tests/support/property.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { glob } from "./glob.ts";
import { matchesGlob } from "./matches_glob.ts";

const skip = process.platform === "linux" ? skipWithout("bash") : "Bash 5 on Linux is the judge";

/** The files that Bash finds for each pattern. */
function askBash(cwd, patterns, { dot, caseSensitive = true }) {
  const options = `extglob globstar nullglob globasciiranges ${dot ? "dotglob" : ""} ` +
    (caseSensitive ? "" : "nocaseglob");
  const loops = patterns.map((pattern) =>
    `for f in ${pattern}; do [[ -f $f ]] && printf '%s\\t' "$f"; done; echo`
  );
  const { stdout, stderr } = spawnSync("bash", [], {
    cwd,
    input: [`shopt -s ${options}`, ...loops].join("\n"),
    env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" },
    encoding: "utf8",
  });
  assert.equal(stderr, "");
  return stdout.split("\n").map((line) => [...new Set(line.split("\t").filter(Boolean))].sort());
}

/** Compares with Bash, and gives the number of patterns that match something. */
async function compare(files, patterns, options) {
  using dir = tempDir(Object.fromEntries(files.map((file) => [file, ""])));
  const expected = askBash(dir.path, patterns, options);
  for (const [index, pattern] of patterns.entries()) {
    const found = await glob(pattern, { cwd: dir.path, ...options });
    const matched = files.filter((file) => matchesGlob(file, pattern, options)).sort();
    assert.deepEqual({ pattern, found, matched }, {
      pattern,
      found: expected[index],
      matched: expected[index],
    });
  }
  return expected.filter((paths) => paths.length > 0).length;
}

const joined = (unit, maxLength, between = "") =>
  fc.array(unit, { minLength: 1, maxLength }).map((units) => units.join(between));

const name = joined(fc.constantFrom(..."aaabb..1-Bd😀é]"), 3).filter((text) => /[^.]/.test(text));
const files = fc.uniqueArray(joined(name, 3, "/"), { minLength: 40, maxLength: 60 })
  .map((paths) => paths.filter((path) => !paths.some((other) => other.startsWith(`${path}/`))));

const CHARACTERS = [..."aab.1-B😀é", "\\d", "\\*", "?", "?"];
const SETS = ["[ab]", "[!a]", "[^.b]", "[a-d]", "[d-a]", "[]a]", "[a-]", "[😀é]", "[[:digit:]b]"];
const BRACES = ["{a,b}", "{a,}b", "{a,{b,1}*}", "{1..7..2}", "{-1..1}", "{d..a..3}"];
const simple = fc.oneof(fc.constantFrom(...CHARACTERS), fc.constantFrom(...CHARACTERS, ...SETS));
const groupOf = (unit) =>
  fc.tuple(fc.constantFrom(..."@?*+!!"), joined(joined(unit, 2), 2, "|"))
    .map(([kind, choices]) => `${kind}(${choices})`);
const star = fc.constant("*");
// Whether Bash lets a dot deep in a group match a hidden name follows no rule.
const inner = simple.filter((text) => text !== ".");
const group = groupOf(fc.oneof(inner, inner, star, groupOf(inner)));
const segment = fc.oneof(
  { arbitrary: fc.constantFrom("*", "**"), weight: 1 },
  {
    arbitrary: joined(fc.oneof(simple, star, group, fc.constantFrom(...BRACES)), 3),
    weight: 2,
  },
).filter((text) => /[^.]/.test(text));
// Bash is itself wrong where a group follows a star: its `a*@(*)` does not match "a".
const pattern = joined(segment, 3, "/").filter((text) => !/\*[?}]*[@?*+!]\(/.test(text));

test(
  "glob() and matchesGlob() agree with Bash on generated trees and patterns",
  { skip },
  async () => {
    const patterns = fc.array(pattern, { minLength: 50, maxLength: 50 });
    let matching = 0;
    const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 8);
    await fc.assert(
      fc.asyncProperty(files, patterns, fc.boolean(), async (files, patterns, dot) => {
        matching += await compare(files, patterns, { dot });
      }),
      { numRuns, endOnFailure: true },
    );
    assert.ok(matching > 10 * numRuns, `only ${matching} patterns matched a file`);
  },
);

test("glob() and matchesGlob() agree with Bash on hard cases", { skip }, async () => {
  const files = "index.js indexer.js main.js 😀.txt ab.txt a. d1 1 2 3 7 -01 001 É a(b|c) [ .x.js"
    .split(" ");
  const patterns = [
    ...["!(index).js", "!(*.js|?)", "!(!(main)).js", "?.txt", "??.txt", "[!a].txt", "*.*", "\\d*"],
    ...["{1..7..2}", "{7..2..-4}", "{1..3..0}", "{-01..1}", "[[:upper:]]", "[[:alpha:]]*"],
    ...["@(a(b|c))", "[", "@(.x|main).js", "?(a).x.js", "*(?)"],
  ];
  assert.equal(await compare(files, patterns, {}), patterns.length);
  const folded = ["*.JS", "[é]", "@(MAIN|d)*", "!(INDEX).js", "[A-C]*"];
  assert.equal(await compare(files, folded, { caseSensitive: false }), folded.length);
});
