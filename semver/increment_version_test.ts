import assert from "node:assert/strict";
import { test } from "node:test";
import { incrementVersion } from "./increment_version.ts";

test("incrementVersion() raises each part as npm does", () => {
  for (
    const [version, part, expected, identifier] of [
      ["v1.2.3+build", "major", "2.0.0"],
      ["1.9.3", "minor", "1.10.0"],
      ["1.2.3", "patch", "1.2.4"],
      ["1.3.0-rc.1", "minor", "1.3.0"],
      ["1.3.0-rc.1", "major", "2.0.0"],
      ["1.2.3", "premajor", "2.0.0-0"],
      ["1.2.3", "preminor", "1.3.0-beta.0", "beta"],
      ["1.2.3", "prepatch", "1.2.4-0"],
      ["1.2.3-beta.9", "prerelease", "1.2.3-beta.10"],
      ["1.2.3-beta.9", "prerelease", "1.2.3-rc.0", "rc"],
    ]
  ) assert.equal(incrementVersion(version, part, { identifier }), expected);
});

test("incrementVersion() refuses what would give no version", () => {
  assert.throws(() => incrementVersion("1.2", "patch"), /"version" must be a semantic version/);
  assert.throws(() => incrementVersion("1.2.3", "constructor"), /"part" must be one of "major"/);
  assert.throws(() => incrementVersion(`${2 ** 53 - 1}.0.0`, "major"), /small enough to raise/);
  for (const identifier of ["", "a b", "a ", "a+b", "é", "01", 1]) {
    assert.throws(() => incrementVersion("1.2.3", "prerelease", { identifier }), /"identifier"/);
  }
});
