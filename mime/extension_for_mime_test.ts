import assert from "node:assert/strict";
import { test } from "node:test";
import { extensionForMime } from "./extension_for_mime.ts";

test("extensionForMime() ignores case and parameters", () => {
  assert.equal(extensionForMime(" Image/PNG ; q=1"), "png");
  for (const type of ["", "x/none", "__proto__"]) assert.equal(extensionForMime(type), undefined);
});
