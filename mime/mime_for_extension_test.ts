import assert from "node:assert/strict";
import { test } from "node:test";
import { mimeForExtension } from "./mime_for_extension.ts";

test("mimeForExtension() takes an extension, a name or a path, in any case", () => {
  for (const name of ["png", ".png", "a.b.PNG", "a.d/b.png", "C:\\a\\b.png"]) {
    assert.equal(mimeForExtension(name), "image/png");
  }
});

test("mimeForExtension() gives undefined for what it does not know", () => {
  for (const name of ["", "a.", "a.png/b", "a/png", "constructor", "x".repeat(1e6)]) {
    assert.equal(mimeForExtension(name), undefined);
  }
  assert.throws(() => mimeForExtension(null), /"extension" must be a string, got null/);
});
