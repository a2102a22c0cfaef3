import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHABETS } from "./alphabets.ts";

test("ALPHABETS holds the released characters in the released order, frozen", () => {
  const ascii = String.fromCharCode(...Array(128).keys());
  const all = (...patterns) => patterns.flatMap((pattern) => ascii.match(pattern)).join("");
  assert.deepEqual(ALPHABETS, {
    alphanumeric: all(/[0-9A-Za-z]/g),
    lowercaseAlphanumeric: all(/[0-9a-z]/g),
    letters: all(/[A-Za-z]/g),
    lowercase: all(/[a-z]/g),
    uppercase: all(/[A-Z]/g),
    digits: all(/\d/g),
    hex: all(/[0-9a-f]/g),
    base58: all(/(?![0OIl])[0-9A-Za-z]/g),
    base64url: all(/[A-Za-z]/g, /\d/g, /[-_]/g),
  });
  assert.ok(Object.isFrozen(ALPHABETS));
});
