import assert from "node:assert/strict";
import { test } from "node:test";
import { maxSatisfying } from "./max_satisfying.ts";

const VERSIONS = Object.freeze(["1.9.0", "v1.10.0", "1.10.0+b", "1.11.0-rc.1", "2.0.0"]);

test("maxSatisfying() gives the first of the newest versions in range, as it is written", () => {
  assert.equal(maxSatisfying(VERSIONS, "^1"), "v1.10.0");
  assert.equal(maxSatisfying(VERSIONS, "^1", { includePrerelease: true }), "1.11.0-rc.1");
  assert.equal(maxSatisfying(VERSIONS, "^3"), undefined);
  assert.equal(maxSatisfying([], "*"), undefined);
});

test("maxSatisfying() takes a million versions", () => {
  const versions = Array.from({ length: 1e6 }, (_, n) => `1.0.${1e6 - n}`);
  assert.equal(maxSatisfying(versions, "<1.0.999999"), "1.0.999998");
});

test("maxSatisfying() names the item or the range that is wrong", () => {
  assert.throws(() => maxSatisfying(["1.0.0", "latest"], "*"), /"versions\[1\]".*got "latest"/);
  assert.throws(() => maxSatisfying([], "new"), /"range" must be a version range/);
  assert.throws(() => maxSatisfying("1.0.0", "*"), /"versions" must be an array/);
});
