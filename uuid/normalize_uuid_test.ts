import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { normalizeUuid } from "./normalize_uuid.ts";

const ID = "3b241101-e2bb-4255-8caf-4136c566a962";

test("normalizeUuid() gives one form for every spelling", () => {
  fc.assert(fc.property(fc.uuid(), (id) => {
    const bare = id.replaceAll("-", "");
    for (const text of [id, bare, id.toUpperCase(), `{${id}}`, `URN:uuid:${id}`, ` ${bare}\r\n`]) {
      assert.equal(normalizeUuid(text), id);
      assert.equal(normalizeUuid(text, { dashes: false }), bare);
    }
  }));
});

test("normalizeUuid() accepts a GUID of no standard version", () => {
  assert.equal(
    normalizeUuid("0000000000000000C000000000000046"),
    "00000000-0000-0000-c000-000000000046",
  );
});

test("normalizeUuid() refuses what is not a UUID", () => {
  for (
    const text of [
      "",
      `${ID}0`,
      `{${ID}`,
      ID.replace("-", ""),
      ID.replace("3", "g"),
      "a".repeat(1e6),
    ]
  ) {
    assert.throws(() => normalizeUuid(text), {
      name: "RangeError",
      message: /"text" must be a UUID/,
    });
  }
  assert.throws(() => normalizeUuid(7), TypeError);
  assert.throws(() => normalizeUuid(ID, { dashes: "no" }), /"dashes"/);
});
