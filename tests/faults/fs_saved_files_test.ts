import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { dirname } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as fs from "../../fs/mod.ts";
import { tempDir } from "../support/temp_dir.ts";

const NAME = "мои файлы/設定 #1 100%.json";
const LINES = ["// Réglages", "{", '  "name": "Zoë 日本 😀", /* x */', '  "ports": [1, 2,],', "}"];
const VALUE = { name: "Zoë 日本 😀", ports: [1, 2] };

const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  "UTF-8": (text) => text,
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16LE": utf16,
  "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(text).swap16(),
  "UTF-16BE with a mark": (text) => utf16(`\ufeff${text}`).swap16(),
};

async function collect(lines) {
  const all = [];
  for await (const line of lines) all.push(line);
  return all;
}

const JSON_READERS = [fs.readJson, fs.readJsonSync, (file) => fs.readJsonDir(dirname(file))];
const TEXT_READERS = [
  fs.readText,
  fs.readTextSync,
  (file) => collect(fs.readLines(file)),
  (file) => [...fs.readLinesSync(file)],
];

for (const [name, encode] of Object.entries(ENCODINGS)) {
  test(`every reader takes ${name}, with any line break and any ending`, async () => {
    using dir = tempDir();
    for (const newline of ["\n", "\r\n", "\r"]) {
      for (const [count, blanks] of [[0, []], [1, []], [3, ["", ""]]]) {
        const text = LINES.join(newline) + newline.repeat(count);
        const file = dir.write(NAME, encode(text));
        const url = pathToFileURL(file);
        assert.deepEqual([await fs.readText(url), fs.readTextSync(file)], [text, text]);
        assert.deepEqual([await fs.readJson(url), fs.readJsonSync(file)], [VALUE, VALUE]);
        assert.deepEqual(await fs.readJsonDir(dirname(file)), { "設定 #1 100%": VALUE });
        assert.deepEqual([...fs.readLinesSync(file)], [...LINES, ...blanks]);
        assert.deepEqual(await collect(fs.readLines(url, { skipBlank: true })), LINES);
      }
    }
  });
}

test("every reader names the file, the place and the cause of what it cannot read", async () => {
  using dir = tempDir();
  for (
    const [content, readers, line, column, message] of [
      [Buffer.from('[\r\n "é"]', "latin1"), [...TEXT_READERS, ...JSON_READERS], 2, 3, /"encoding"/],
      ["{\r\n  “a”: 1}", JSON_READERS, 2, 3, /curly/],
      ["", JSON_READERS, 1, 1, /empty/],
      [utf16("\ufeff"), JSON_READERS, 1, 1, /empty/],
    ]
  ) {
    const file = dir.write(NAME, content);
    for (const read of readers) {
      const expected = { name: "ParseError", file, line, column, message };
      await assert.rejects(async () => await read(file), expected);
    }
  }
});
