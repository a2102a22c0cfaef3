import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { createHash } from "node:crypto";
import { PasswordUtil } from "./password_util.ts";

const { hash_password, validate_hashed_password } = PasswordUtil;

test("hash_password() digests the salt, pepper and password in that order", () => {
  // The SHA-1 test vector for "abc".
  const expected = [
    Buffer.from("a"),
    Buffer.from("a9993e364706816aba3e25717850c26c9cd0d89d", "hex"),
  ];
  assert.deepEqual(hash_password("c", "a", "b", "sha1"), expected);
  assert.deepEqual(hash_password(Buffer.from("bc"), Uint8Array.of(97), null, "sha1"), expected);
  assert.deepEqual(
    hash_password({ password: "c", salt: "a", pepper: "b", hash_type: "sha1" }),
    expected,
  );
});

test("hash_password() defaults to SHA-512 with 64 random bytes of salt", () => {
  const [salt, digest] = hash_password("pässword");
  assert.equal(salt.length, 64);
  assert.deepEqual(digest, createHash("sha512").update(salt).update("pässword").digest());
  assert.notDeepEqual(hash_password("pässword")[0], salt);
  assert.equal(hash_password("", 9)[0].length, 9);
});

test("hash_password() refuses a missing password, and shows no secret", () => {
  for (const none of [undefined, null, {}]) assert.throws(() => hash_password(none), /"password"/);
  assert.throws(() => hash_password(4711), /must be a string or bytes, got number$/);
});

test("validate_hashed_password() is true only if every part is right", () => {
  const [salt, digest] = hash_password("key", 8, "spice", "sha256");
  const right = [digest, "key", salt, "spice", "sha256"];
  assert.equal(validate_hashed_password(...right), true);
  for (const [index, wrong] of [digest.subarray(1), "Key", "salt", "herb", "sha1"].entries()) {
    assert.equal(validate_hashed_password(...right.with(index, wrong)), false);
    assert.equal(validate_hashed_password(...right.with(index, undefined)), false);
  }
});

test("validate_hashed_password() does not take options in place of the password", () => {
  const [salt, digest] = hash_password("key", "salt");
  assert.throws(() => validate_hashed_password(digest, { password: "key", salt }, "x"), TypeError);
});
