import assert from "node:assert/strict";
import { test } from "node:test";
import { IdUtil } from "./id_util.ts";

const { make_uuid, make_uuid_v1, make_uuid_v4, normalize_uuid, pad_uuid, uuid } = IdUtil;
const DASHED = "9b2e61c4-07aa-4d13-8c5f-e3d1a0b47f26";
const BARE = DASHED.replaceAll("-", "");

test("every member rewrites a given UUID, and refuses other values", () => {
  for (const [name, member] of Object.entries(IdUtil)) {
    for (const given of [DASHED.toUpperCase(), BARE]) {
      assert.equal(member(given), name === "pad_uuid" ? DASHED : BARE);
    }
    assert.throws(() => member(BARE.slice(1)), RangeError);
    assert.throws(() => member(12), TypeError);
  }
});

test("a missing UUID gives null, unless one is to be generated", () => {
  for (const member of [uuid, normalize_uuid, pad_uuid]) {
    assert.deepEqual([member(null), member(undefined, false)], [null, null]);
    assert.equal(member(null, true).length, member === pad_uuid ? 36 : 32);
  }
  assert.equal(normalize_uuid(), null);
  assert.match(uuid(), /^[\da-f]{32}$/);
});

test("the makers generate fresh UUIDs of their version", () => {
  assert.deepEqual([make_uuid(), make_uuid_v1(null), make_uuid_v4()].map((id) => id[12]), [
    "4",
    "1",
    "4",
  ]);
  assert.notEqual(make_uuid_v1(), make_uuid_v1());
});
