import assert from "node:assert/strict";
import { test } from "node:test";
import { assertUniform } from "../tests/support/uniform.ts";
import { randomBytes } from "./random_bytes.ts";
import { seededRandom } from "./seeded_random.ts";

test("randomBytes() gives the released results for a seed", () => {
  const bytes = randomBytes(8, { random: seededRandom("golden") });
  assert.deepEqual(bytes, Uint8Array.of(7, 169, 59, 18, 245, 84, 214, 7));
});

test("randomBytes() fills more than crypto does in one call, in a buffer of its own", () => {
  assertUniform(randomBytes(150_000), 256);
  for (const count of [0, 5]) assert.equal(randomBytes(count).buffer.byteLength, count);
});

test("randomBytes() refuses a bad count", () => {
  for (const count of [-1, 1.5, 2 ** 32]) {
    assert.throws(() => randomBytes(count), /^RangeError: .*"count"/);
  }
});
