import assert from "node:assert/strict";
import { test } from "node:test";
import { wrapError } from "./wrap_error.ts";

test("wrapError() keeps the cause, its message and its code", () => {
  const cause = Object.assign(new Error("denied"), { code: "EACCES" });
  const error = wrapError("Cannot save", cause);
  assert.deepEqual([error.message, error.code], ["Cannot save: denied", "EACCES"]);
  assert.equal(error.cause, cause);
});

test("wrapError() takes a cause that is no error, or has no message", () => {
  assert.equal(wrapError("Cannot save", 7).message, "Cannot save: 7");
  assert.equal(wrapError("Cannot save", new Error()).message, "Cannot save");
  assert.equal("code" in wrapError("Cannot save", 7), false);
});

test("wrapError() refuses swapped arguments", () => {
  assert.throws(() => wrapError(new Error("x"), "Cannot save"), {
    name: "TypeError",
    message: 'Cannot wrap an error: "message" must be a string, got an object',
  });
});
