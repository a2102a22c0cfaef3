import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { Base64 } from "./base64.ts";

const { decode, encode } = Base64;

test("encode() takes bytes, or text in any of Buffer's encodings", () => {
  assert.equal(encode("ñu"), "w7F1");
  assert.equal(encode("ñu", "latin1"), "8XU=");
  assert.equal(encode(Uint8Array.of(0, 241, 117).subarray(1), "hex"), "8XU=");
  assert.deepEqual([encode(""), encode(undefined)], ["", null]);
});

test("decode() gives text, and forgives line breaks and missing padding", () => {
  assert.equal(decode("w7\nF1", null), "ñu");
  assert.equal(decode(Buffer.from("8XU"), "hex"), "f175");
  assert.deepEqual([decode(""), decode(null)], ["", null]);
});
