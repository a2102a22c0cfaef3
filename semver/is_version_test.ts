import assert from "node:assert/strict";
import { test } from "node:test";
import { attempt } from "../errors/attempt.ts";
import { fc } from "../tests/support/property.ts";
import { isVersion } from "./is_version.ts";
import { parseVersion } from "./parse_version.ts";

test("isVersion() accepts just what parseVersion() does", () => {
  const piece = fc.constantFrom(..."v=.-+ 01aé😀", "a".repeat(250));
  const pieces = fc.array(piece, { maxLength: 3 }).map((parts) => parts.join(""));
  const verdicts = new Set();
  fc.assert(fc.property(pieces, pieces, (before, after) => {
    const text = `${before}1.2.3${after}`;
    verdicts.add(isVersion(text));
    assert.equal(isVersion(text), attempt(() => parseVersion(text)).ok);
  }));
  assert.equal(verdicts.size, 2);
});

test("isVersion() is false for every other value", () => {
  for (const value of ["", "^1.2.3", "__proto__", NaN, null, undefined, ["1.2.3"]]) {
    assert.equal(isVersion(value), false);
  }
});
