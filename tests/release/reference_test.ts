import assert from "node:assert/strict";
import { test } from "node:test";
import { ENTRIES } from "../../tools/files.ts";
import { describeEntries, firstSentence } from "../../tools/jsdoc.ts";

const entries = describeEntries();

test("the reference lists every export of each entry, under an import that has it", async () => {
  const load = (specifier) => import(`../../${ENTRIES[specifier.replace("@haversack/util", ".")]}`);
  for (const { specifier, exports } of entries) {
    const values = exports.filter(({ isType }) => !isType);
    const listed = values.map(({ name }) => name).sort();
    assert.deepEqual(listed, Object.keys(await load(specifier)).sort(), specifier);
    for (const { name, specifier } of values) assert.ok(name in await load(specifier), name);
  }
});

test("every entry and export has a line for the reference", () => {
  const all = entries.flatMap((entry) => [entry, ...entry.exports]);
  assert.deepEqual(all.filter(({ summary }) => !summary).map(({ name }) => name), []);
});

test("a summary is the first sentence, which a full stop inside code does not end", () => {
  const comment = "Reads `a. b` as\n{@linkcode f} does in 1.5 s. More.\n\nOther.";
  assert.equal(firstSentence(comment), "Reads `a. b` as `f` does in 1.5 s.");
});
