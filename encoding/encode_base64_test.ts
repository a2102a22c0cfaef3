import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { encodeBase64 } from "./encode_base64.ts";

test("encodeBase64() agrees with Buffer in both alphabets", () => {
  fc.assert(fc.property(fc.uint8Array(), (bytes) => {
    for (const alphabet of ["base64", "base64url"]) {
      assert.equal(encodeBase64(bytes, { alphabet }), Buffer.from(bytes).toString(alphabet));
    }
  }));
});

test("encodeBase64() encodes text as UTF-8, and pads on request", () => {
  assert.equal(encodeBase64("é", { padding: false }), "w6k");
  assert.equal(encodeBase64("é", { alphabet: "base64url", padding: true }), "w6k=");
});

test("encodeBase64() refuses wrong arguments", () => {
  assert.throws(() => encodeBase64(5), /"data" must be a string or a Uint8Array, got 5/);
  assert.throws(() => encodeBase64(Uint16Array.of(256)), TypeError);
  assert.throws(() => encodeBase64("", { alphabet: "url" }), RangeError);
});
