import assert from "node:assert/strict";
import { test } from "node:test";
import { minSatisfying } from "./min_satisfying.ts";

test("minSatisfying() gives the first of the oldest versions in range, as it is written", () => {
  const versions = Object.freeze(["1.10.0", "v1.9.0", "1.9.0", "1.9.0-rc.1", "0.9.0"]);
  assert.equal(minSatisfying(versions, "^1"), "v1.9.0");
  assert.equal(minSatisfying(versions, "^1", { includePrerelease: true }), "1.9.0-rc.1");
  assert.equal(minSatisfying(versions, "^3"), undefined);
  assert.equal(minSatisfying([], "*"), undefined);
});
