import mime from "mime";
import otherTypes from "mime/types/other.js";
import standardTypes from "mime/types/standard.js";
import assert from "node:assert/strict";
import { test } from "node:test";
import { extensionForMime } from "./extension_for_mime.ts";
import { mimeForExtension } from "./mime_for_extension.ts";

test("every built-in type and extension gets the answer of the mime package", () => {
  const table = Object.entries({ ...standardTypes, ...otherTypes });
  assert.ok(table.length > 900);
  for (const [type, entries] of table) {
    assert.equal(extensionForMime(type), mime.getExtension(type), type);
    for (const extension of [...entries, ...mime.getAllExtensions(type)]) {
      assert.equal(mimeForExtension(extension), mime.getType(extension) ?? undefined, extension);
    }
  }
});
