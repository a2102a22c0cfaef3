import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readJson, readJsonSync } from "./read_json.ts";

const readers = [readJson, (...args) => Promise.resolve().then(() => readJsonSync(...args))];

test("readJson() reads comments and trailing commas in UTF-16 with a mark", async () => {
  using dir = tempDir({ a: Buffer.from('\ufeff{"a": "", "b": "x//y",} // note\r\n', "utf16le") });
  for (const read of readers) {
    assert.deepEqual(await read(dir.at("a")), { a: "", b: "x//y" });
    await assert.rejects(read(dir.at("a"), { comments: false }), { name: "ParseError" });
  }
});

test("readJson() falls back for a missing file only", async () => {
  using dir = tempDir({ empty: "", curly: "{\n  “a”: 1}" });
  for (const read of readers) {
    assert.equal(await read(dir.at("no"), { fallback: null }), null);
    await assert.rejects(read(dir.at("no")), { code: "ENOENT", path: dir.at("no") });
    await assert.rejects(read(dir.path, { fallback: 0 }), { code: "EISDIR" });
    const file = dir.at("empty");
    await assert.rejects(read(file, { fallback: 0 }), { file, message: /empty/ });
    await assert.rejects(read(dir.at("curly"), { fallback: 0 }), { line: 2, column: 3 });
  }
});
