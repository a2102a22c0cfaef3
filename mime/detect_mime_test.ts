import assert from "node:assert/strict";
import { test } from "node:test";
import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { tempDir } from "../tests/support/temp_dir.ts";
import { createZip } from "../zip/create_zip.ts";
import { detectMime } from "./detect_mime.ts";
import { MimeTable } from "./mime_table.ts";

test("detectMime() lets the name refine the content, and never contradict it", async () => {
  using dir = tempDir();
  const compoundFile = Buffer.from("d0cf11e0a1b11ae10000", "hex");
  for (
    const [name, content, type] of [
      ["a.json", "{}", "application/json"],
      ["a.md", "# Title", "text/markdown"],
      ["a.rss", "<rss></rss>", "application/rss+xml"],
      ["a.atom", '<?xml version="1.0"?><feed/>', "application/atom+xml"],
      ["a.xls", compoundFile, "application/vnd.ms-excel"],
      ["empty.css", "", "text/css"],
      ["a.png", "just words", "text/plain"],
      ["a.ts", "export {};", "text/plain"],
      ["a.rs", "fn main() {}", "text/plain"],
      ["a.txt", "%PDF-1.7", "application/pdf"],
      ["a.jpg", "<svg></svg>", "image/svg+xml"],
      ["png", Uint8Array.of(1, 2, 3), "application/octet-stream"],
    ]
  ) assert.equal(await detectMime(pathToFileURL(dir.write(name, content))), type, name);
});

test("detectMime() tells an Office file from a zip by its content", async () => {
  const type = "application/vnd.openxmlformats-officedocument.wordprocessingml.document";
  using dir = tempDir({
    "[Content_Types].xml":
      `<Types><Override PartName="/word/document.xml" ContentType="${type}.main+xml"/></Types>`,
    "word/document.xml": "<document/>",
    "note.txt": "hi",
  });
  await createZip(dir.at("letter.bin"), ["[Content_Types].xml", "word"], { cwd: dir.path });
  await createZip(dir.at("notes.png"), ["note.txt"], { cwd: dir.path });
  assert.equal(await detectMime(dir.at("letter.bin")), type);
  assert.equal(await detectMime(dir.at("notes.png")), "application/zip");
});

test("detectMime() takes a table, or leaves the name out", async () => {
  using dir = tempDir({ "a.ts": "export {};", "a.csv": "1,2" });
  const table = new MimeTable({ "text/typescript": "ts" });
  assert.equal(await detectMime(dir.at("a.ts"), { table }), "text/typescript");
  assert.equal(await detectMime(dir.at("a.csv"), { useName: false }), "text/plain");
});

test("detectMime() rejects for a missing file, a folder and an abort", async () => {
  using dir = tempDir({ "a.txt": "a" });
  await assert.rejects(detectMime(dir.at("none.txt")), { code: "ENOENT" });
  await assert.rejects(detectMime(dir.path), { code: "EISDIR" });
  const controller = new AbortController();
  const detecting = detectMime(dir.at("a.txt"), { signal: controller.signal });
  controller.abort(new Error("enough"));
  await assert.rejects(detecting, /enough/);
});

test("detectMime() rejects wrong options before it reads", async () => {
  await assert.rejects(detectMime("none", { useName: "false" }), /"useName" must be a boolean/);
  await assert.rejects(
    detectMime("none", { table: { "a/b": "c" } }),
    /"table" must be a MimeTable/,
  );
});
