import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readText, readTextSync } from "./read_text.ts";

test("readText() gives the same text for every Unicode form", async () => {
  using dir = tempDir();
  const text = "café Ελλάδα 😀\r\nend";
  for (const marked of [text, `\ufeff${text}`]) {
    const utf16 = () => Buffer.from(marked, "utf16le");
    for (const content of [marked, utf16(), utf16().swap16()]) {
      const file = dir.write("名前 %20.txt", content);
      assert.equal(await readText(pathToFileURL(file)), text);
      assert.equal(readTextSync(file), text);
    }
  }
});

test("readText() needs to be told a code page", async () => {
  using dir = tempDir({ a: Buffer.of(0x0a, 0x35, 0x80) });
  const file = dir.at("a");
  await assert.rejects(readText(file), { name: "ParseError", file, line: 2, column: 2 });
  assert.throws(() => readTextSync(file), { name: "ParseError", file, message: /"encoding"/ });
  assert.equal(await readText(file, { encoding: "windows-1252" }), "\n5€");
});

test("readText() keeps the code and path of a system error", async () => {
  using dir = tempDir();
  await assert.rejects(readText(dir.at("no")), { code: "ENOENT", path: dir.at("no") });
  await assert.rejects(readText(dir.path), { code: "EISDIR", path: dir.path });
  assert.throws(() => readTextSync(dir.path), { code: "EISDIR", path: dir.path });
});

test("readText() rejects wrong arguments before it reads", async () => {
  await assert.rejects(readText(""), RangeError);
  await assert.rejects(readText("no", "utf8"), /"options" must be an object/);
  await assert.rejects(readText("no", { encoding: "hex" }), /Cannot read text: "encoding"/);
});
