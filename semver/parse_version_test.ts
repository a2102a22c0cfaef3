import assert from "node:assert/strict";
import { test } from "node:test";
import { parseVersion } from "./parse_version.ts";

test("parseVersion() gives the parts as plain data", () => {
  assert.deepEqual(parseVersion("0.10.0"), {
    major: 0,
    minor: 10,
    patch: 0,
    prerelease: [],
    build: [],
  });
  const { prerelease, build } = parseVersion(" v1.0.0-x-y.7.99999999999999999999+007.a\n");
  assert.deepEqual([prerelease, build], [["x-y", 7, "99999999999999999999"], ["007", "a"]]);
});

test("parseVersion() refuses what is no version", () => {
  for (const text of ["", "1.2", "01.2.3", "1.2.3-é", "1.2.3-01", `${2 ** 53}.0.0`]) {
    assert.throws(() => parseVersion(text), { name: "RangeError", message: /"version" must be/ });
  }
  assert.throws(() => parseVersion(NaN), TypeError);
  assert.throws(() => parseVersion(`1.2.3-${"a".repeat(300)}`), { name: "LimitError" });
});
