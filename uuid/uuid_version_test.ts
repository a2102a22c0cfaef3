import assert from "node:assert/strict";
import { test } from "node:test";
import { generateUuid } from "./generate_uuid.ts";
import { uuidVersion } from "./uuid_version.ts";

test("uuidVersion() reads the version, in either case", () => {
  for (const version of [1, 4, 5, 7]) {
    const uuid = generateUuid(
      version === 5 ? { version, namespace: "url", name: "" } : { version },
    );
    assert.deepEqual([uuidVersion(uuid), uuidVersion(uuid.toUpperCase())], [version, version]);
  }
  assert.equal(uuidVersion("00000000-0000-0000-0000-000000000000"), 0);
  assert.equal(uuidVersion("FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF"), 15);
});

test("uuidVersion() refuses what is no UUID", () => {
  assert.throws(() => uuidVersion(""), { name: "RangeError", message: /"uuid" must be a UUID/ });
  assert.throws(() => uuidVersion("3b241101-e2bb-9255-8caf-4136c566a962"), RangeError);
  assert.throws(() => uuidVersion(NaN), TypeError);
});
