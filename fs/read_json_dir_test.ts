import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { hasLinks } from "../tests/support/file_system.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readJsonDir } from "./read_json_dir.ts";

test("readJsonDir() reads JSON files by base name, and nothing else", async () => {
  using dir = tempDir({
    "pt.BR.JSON": "1",
    "cafe\u0301.jsonc": Buffer.from("\ufeff2 // two", "utf16le"),
    "__proto__.json": "[3]",
    "._en.json": "\0\x05",
    "notes.txt": "",
    "old.json/fr.json": "4",
  });
  if (hasLinks) symlinkSync("old.json/fr.json", dir.at("fr.json"));
  else dir.write("fr.json", "4");
  assert.deepEqual(await readJsonDir(dir.path), { ["__proto__"]: [3], café: 2, fr: 4, "pt.BR": 1 });
});

test("readJsonDir() names a bad file, and passes its options on", async () => {
  using dir = tempDir({ "a.json": "1", "b.json": Buffer.from('["é",]', "latin1") });
  const file = dir.at("b.json");
  await assert.rejects(readJsonDir(dir.path), { name: "ParseError", file });
  await assert.rejects(readJsonDir(dir.path, { encoding: "latin1", comments: false }), { file });
  await assert.rejects(readJsonDir(dir.path, { maxBytes: 1 }), { name: "LimitError" });
  assert.deepEqual(await readJsonDir(dir.path, { encoding: "latin1" }), { a: 1, b: ["é"] });
});

test("readJsonDir() refuses two files with one base name, and a missing folder", async () => {
  using dir = tempDir({ "a.json": "1", "a.jsonc": "2" });
  await assert.rejects(readJsonDir(dir.path), /a\.json' and .*a\.jsonc' have one base name/);
  await assert.rejects(readJsonDir(dir.at("no")), { code: "ENOENT" });
});
