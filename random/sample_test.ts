import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { sample } from "./sample.ts";
import { seededRandom } from "./seeded_random.ts";

test("sample() gives the released results for a seed", () => {
  const random = seededRandom("golden");
  const picks = Array.from({ length: 10 }, () => sample([..."abcde"], { random }));
  assert.equal(picks.join(""), "adbaebeabb");
});

test("sample() picks evenly, and gives undefined for no items", () => {
  assertUniform(Array.from({ length: 3000 }, () => sample([1, 2, 3])), 3);
  assert.equal(sample([], { random: assert.fail }), undefined);
});

test("sample() refuses what is not an array", () => {
  assert.throws(() => sample("abc"), /^TypeError: .*"items" must be an array, got "abc"$/);
});
