import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { timingSafeEqual } from "./timing_safe_equal.ts";

test("timingSafeEqual() compares text and bytes of any length", () => {
  assert.equal(timingSafeEqual("", new Uint8Array()), true);
  assert.equal(timingSafeEqual(Uint8Array.of(0, 0xc3, 0xa9).subarray(1), "é"), true);
  assert.equal(timingSafeEqual("a", "a\0"), false);
  assert.equal(timingSafeEqual("token", "token"), true);
  assert.equal(timingSafeEqual("\ud800", "\ud801"), false);
});

test("timingSafeEqual() notices any one bit", () => {
  fc.assert(fc.property(fc.uint8Array({ minLength: 1 }), fc.nat(), fc.nat(7), (bytes, at, bit) => {
    const copy = bytes.slice();
    assert.equal(timingSafeEqual(bytes, copy), true);
    copy[at % copy.length] ^= 1 << bit;
    assert.equal(timingSafeEqual(bytes, copy), false);
  }));
});

test("timingSafeEqual() refuses a missing secret, and does not show the other", () => {
  assert.throws(() => timingSafeEqual(undefined, undefined), TypeError);
  assert.throws(() => timingSafeEqual("s3cret", null), {
    message: 'Cannot compare secrets: "b" must be a string or bytes, got null',
  });
});
