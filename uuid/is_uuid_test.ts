import assert from "node:assert/strict";
import { test } from "node:test";
import { isUuid } from "./is_uuid.ts";

const ID = "3b241101-e2bb-4255-8caf-4136c566a962";

test("isUuid() accepts either case, all zeros and all ones", () => {
  for (const id of [ID, ID.toUpperCase(), ID.replace(/\w/g, "0"), ID.replace(/\w/g, "f")]) {
    assert.equal(isUuid(id), true, id);
  }
});

test("isUuid() refuses other spellings, versions and types", () => {
  const others = [
    ID.replaceAll("-", ""),
    `${ID}\n`,
    `{${ID}}`,
    ID.replace("-4255", "-0255"),
    ID.replace("-8caf", "-ccaf"),
    ID.repeat(30_000),
    [ID],
    null,
    7,
  ];
  for (const value of others) assert.equal(isUuid(value), false);
});
