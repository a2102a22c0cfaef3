import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { closestString } from "./closest_string.ts";
import { editDistance } from "./edit_distance.ts";

function byFullTable(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (const [i, letter] of [...a].entries()) {
    const next = [i + 1];
    for (const [j, other] of [...b].entries()) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (letter === other ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

test("editDistance() counts insertions, deletions and replacements", () => {
  assert.equal(editDistance("kitten", "sitting"), 3);
  assert.equal(editDistance("port", "prot"), 2);
  assert.equal(editDistance("Port", "port"), 1);
  assert.equal(editDistance("", ""), 0);
  assert.equal(editDistance("abc", ""), 3);
});

test("editDistance() counts what a reader sees as one character", () => {
  assert.equal(editDistance("𐐀", "😀"), 1);
  assert.equal(editDistance("a👩‍👩‍👧b", "ab"), 1);
  assert.equal(editDistance("cafe\u0301", "caf\u00e9"), 0);
  assert.equal(editDistance("q\u0323\u0307", "x"), 1);
});

test("editDistance() agrees with the full table, with and without a limit", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 12 });
  fc.assert(
    fc.property(text, text, fc.nat(12), (a, b, maxDistance) => {
      const edits = byFullTable(a, b);
      assert.equal(editDistance(a, b), edits);
      assert.equal(closestString(a, [b], { maxDistance }), edits <= maxDistance ? b : undefined);
    }),
    { numRuns: 5000 },
  );
});

test("editDistance() takes a million characters against a like or a short text", () => {
  const long = "abcdefghij".repeat(1e5);
  assert.equal(editDistance(`x${long}`, `${long}y`), 2);
  assert.equal(editDistance(long, "jxa"), 1e6 - 2);
});

test("editDistance() refuses what is not text", () => {
  assert.throws(() => editDistance(1, ""), { name: "TypeError", message: /"a" .* got 1/ });
  assert.throws(() => editDistance(""), { name: "TypeError", message: /"b" .* got undefined/ });
});
