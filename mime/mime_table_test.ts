import assert from "node:assert/strict";
import { test } from "node:test";
import { extensionForMime } from "./extension_for_mime.ts";
import { mimeForExtension } from "./mime_for_extension.ts";
import { MimeTable } from "./mime_table.ts";

test("MimeTable starts with the built-in mappings", () => {
  const table = new MimeTable();
  assert.ok(table.extensions().length > 1000 && table.types().length > 900);
  for (const name of table.extensions()) {
    assert.equal(table.mimeForExtension(name), mimeForExtension(name));
  }
  for (const type of table.types()) {
    assert.equal(table.extensionForMime(type), extensionForMime(type));
  }
});

test("MimeTable keeps its mappings to itself", () => {
  const table = new MimeTable({ "Text/X-Mine": [".PNG", "__proto__"] });
  assert.deepEqual([table.mimeForExtension("a.png"), table.mimeForExtension("__proto__")], [
    "text/x-mine",
    "text/x-mine",
  ]);
  assert.equal(table.extensionForMime("text/x-mine"), "png");
  assert.deepEqual([new MimeTable().mimeForExtension("png"), mimeForExtension("png")], [
    "image/png",
    "image/png",
  ]);
});

test("MimeTable can start empty, and refuses a wrong mapping whole", () => {
  const table = new MimeTable({}, { builtIn: false });
  assert.throws(() => table.define("png", "image/png"), /"type" must be a media type/);
  assert.throws(() => table.define("a/b", ["x", ""]), /"extension" must be an extension/);
  assert.throws(() => table.define("a/b", []), /"extensions" is empty/);
  assert.deepEqual([table.types(), table.extensions()], [[], []]);
});

test("MimeTable copes with a type of a megabyte", () => {
  const table = new MimeTable({}, { builtIn: false });
  assert.throws(() => table.define(`${"a".repeat(1e6)}/${"b".repeat(1e6)}?`, "x"), RangeError);
  assert.equal(table.extensionForMime(" ;".repeat(1e6)), undefined);
});
