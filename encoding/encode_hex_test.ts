import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { encodeHex } from "./encode_hex.ts";

test("encodeHex() agrees with Buffer", () => {
  fc.assert(fc.property(fc.oneof(fc.uint8Array(), fc.string({ unit: "grapheme" })), (data) => {
    assert.equal(encodeHex(data), Buffer.from(data).toString("hex"));
  }));
});

test("encodeHex() refuses an array", () => {
  assert.throws(() => encodeHex([1]), TypeError);
});
