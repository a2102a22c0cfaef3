import assert from "node:assert/strict";
import { test } from "node:test";
import { replaceExtension } from "./replace_extension.ts";

test("replaceExtension() replaces, adds or removes", () => {
  assert.equal(replaceExtension("v1.2/a.ts", ".d.ts"), "v1.2/a.d.ts");
  assert.equal(replaceExtension(".env", "bak"), ".env.bak");
  assert.equal(replaceExtension("a.txt", ""), "a");
});

test("replaceExtension() refuses an extension that would change the folder", () => {
  assert.throws(() => replaceExtension("a.txt", "/../b"), RangeError);
  assert.throws(() => replaceExtension("a.txt"), TypeError);
});
