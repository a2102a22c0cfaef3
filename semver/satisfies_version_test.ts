import assert from "node:assert/strict";
import { test } from "node:test";
import { satisfiesVersion } from "./satisfies_version.ts";

test("satisfiesVersion() reads the ranges of package.json", () => {
  for (
    const range of ["^1.0.0", "~1.2", "1.x", ">=1 <2", "1.0.0 - 1.2.3", "0.x || 1.2.3", "*", ""]
  ) {
    assert.equal(satisfiesVersion("v1.2.3", range), true, range);
  }
  for (const range of ["^2", "~1.1", ">1.2.3", "^0.1"]) {
    assert.equal(satisfiesVersion("1.2.3", range), false, range);
  }
});

test("satisfiesVersion() matches a prerelease only when asked to", () => {
  assert.equal(satisfiesVersion("1.3.0-beta", "^1.2"), false);
  assert.equal(satisfiesVersion("1.3.0-beta", "^1.3.0-alpha"), true);
  assert.equal(satisfiesVersion("1.3.0-beta", "^1.2", { includePrerelease: true }), true);
});

test("satisfiesVersion() takes a typing mistake for an error, not a mismatch", () => {
  assert.throws(() => satisfiesVersion("^1.2", "1.2.3"), {
    name: "RangeError",
    message: /"version"/,
  });
  assert.throws(() => satisfiesVersion("1.2.3", "=>1"), {
    name: "RangeError",
    message: /"range".*"=>1"/,
  });
  assert.throws(() => satisfiesVersion("1.2.3"), TypeError);
  assert.throws(
    () => satisfiesVersion("1.2.3", "*", { includePrerelease: 1 }),
    /"includePrerelease"/,
  );
});

test("satisfiesVersion() limits the length of a range", () => {
  assert.equal(satisfiesVersion("1.2.3", `${"0.1.0 || ".repeat(400)}1`), true);
  assert.throws(() => satisfiesVersion("1.2.3", "=".repeat(4096)), RangeError);
  assert.throws(() => satisfiesVersion("1.2.3", "=".repeat(1e6)), {
    name: "LimitError",
    limit: 4096,
  });
});
