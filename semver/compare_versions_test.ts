import assert from "node:assert/strict";
import { test } from "node:test";
import { compareVersions } from "./compare_versions.ts";

test("compareVersions() orders by number, with prereleases first", () => {
  const versions = [
    "0.9.9",
    "1.0.0-2",
    "1.0.0-rc",
    "1.0.0-rc.2",
    "1.0.0-rc.10",
    "1.0.0",
    "v1.9.0",
    "1.10.0",
  ];
  for (const [i, a] of versions.entries()) {
    for (const [j, b] of versions.entries()) assert.equal(compareVersions(a, b), Math.sign(i - j));
  }
});

test("compareVersions() ignores build metadata, a v, and white space around", () => {
  assert.equal(compareVersions("v1.2.3+a\n", "1.2.3+b"), 0);
});

test("compareVersions() names the argument that is not a version", () => {
  for (const text of ["1.2", "", "01.2.3", "latest", "9007199254740993.0.0"]) {
    assert.throws(() => compareVersions("1.0.0", text), {
      name: "RangeError",
      message: /"b" must be/,
    });
  }
  assert.throws(() => compareVersions(1, "1.0.0"), { name: "TypeError", message: /"a"/ });
  assert.throws(() => compareVersions(`1.0.0-${"a".repeat(1e6)}`, "1.0.0"), {
    name: "LimitError",
    limit: 256,
  });
});
