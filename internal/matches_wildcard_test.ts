import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { matchesWildcard } from "./matches_wildcard.ts";

test("matchesWildcard() agrees with a regular expression", () => {
  const text = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  const property = fc.property(text("a", "b", "*"), text("a", "b"), (pattern, name) => {
    const expected = new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name);
    assert.equal(matchesWildcard(pattern, name), expected);
  });
  fc.assert(property, { numRuns: 3000 });
});
