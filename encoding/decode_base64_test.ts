import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { decodeBase64 } from "./decode_base64.ts";
import { encodeBase64 } from "./encode_base64.ts";

test("decodeBase64() undoes encodeBase64()", () => {
  const alphabets = fc.constantFrom("base64", "base64url");
  fc.assert(fc.property(fc.uint8Array(), alphabets, fc.boolean(), (bytes, alphabet, padding) => {
    assert.deepEqual(decodeBase64(encodeBase64(bytes, { alphabet, padding })), bytes);
  }));
});

test("decodeBase64() accepts just what atob() does", () => {
  fc.assert(fc.property(fc.string({ unit: fc.constantFrom(..."AZz9/== \n!") }), (text) => {
    let expected;
    try {
      expected = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
    } catch {
      return assert.throws(() => decodeBase64(text), { name: "ParseError" });
    }
    assert.deepEqual(decodeBase64(text), expected);
  }));
});

test("decodeBase64() reads megabytes in wrapped lines", () => {
  const bytes = randomBytes(2e6);
  assert.ok(bytes.equals(decodeBase64(bytes.toString("base64").replace(/.{1,76}/g, "$&\r\n"))));
});

test("decodeBase64() says what is wrong and where", () => {
  assert.throws(() => decodeBase64("AAAA\nA😀"), { message: /"😀"/, line: 2, column: 2 });
  assert.throws(() => decodeBase64("AA==AA=="), { message: /character "="/, column: 3 });
  assert.throws(() => decodeBase64("AAAAA"), /cut short/);
  assert.throws(() => decodeBase64("AA="), /expected 2 "=" of padding, got 1/);
  assert.throws(() => decodeBase64(null), TypeError);
});
