import assert from "node:assert/strict";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { decodeHex } from "./decode_hex.ts";
import { encodeHex } from "./encode_hex.ts";

test("decodeHex() undoes encodeHex() in either case", () => {
  fc.assert(fc.property(fc.uint8Array(), (bytes) => {
    assert.deepEqual(decodeHex(encodeHex(bytes)), bytes);
    assert.deepEqual(decodeHex(encodeHex(bytes).toUpperCase()), bytes);
  }));
});

test("decodeHex() skips white space between bytes", () => {
  assert.deepEqual(decodeHex(" 01 ff\r\n"), Uint8Array.of(1, 255));
});

test("decodeHex() says what is wrong and where", () => {
  assert.throws(() => decodeHex("0x1f"), { name: "ParseError", message: /"x"/, column: 2 });
  assert.throws(() => decodeHex("00é0"), { message: /"é"/, column: 3 });
  assert.throws(() => decodeHex("abc"), { message: /one digit/, column: 3 });
  assert.throws(() => decodeHex("a bc"), { message: /one digit/, column: 1 });
  assert.throws(() => decodeHex(10), TypeError);
});
