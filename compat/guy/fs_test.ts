import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { tempDir } from "../../tests/support/temp_dir.ts";
import { fs } from "./mod.ts";

const { walk_lines, walk_circular_lines, get_content_hash } = fs;

test("fs.walk_lines() is a synchronous iterator that keeps blanks and spaces", () => {
  using dir = tempDir({ lf: " a \n\n# é\n", crlf: "\uFEFF a \r\n\r\n# é", empty: "" });
  const lines = walk_lines(dir.at("lf"));
  assert.deepEqual(lines.next(), { value: " a ", done: false });
  assert.deepEqual([...lines], ["", "# é"]);
  assert.deepEqual([...walk_lines(dir.at("crlf"), { decode: true })], [" a ", "", "# é"]);
  assert.deepEqual([...walk_lines(dir.at("empty"), null)], []);
});

test("fs.walk_lines() gives buffers that stay intact, with decode false", () => {
  const lines = Array.from({ length: 30_000 }, (_, n) => Buffer.from(`café ${n}`, "latin1"));
  using dir = tempDir({ latin: Buffer.concat(lines.flatMap((line) => [line, Buffer.of(10)])) });
  const read = [...walk_lines(dir.at("latin"), { decode: false })];
  assert.equal(read.length, lines.length);
  assert.ok(read.every((line, index) => Buffer.isBuffer(line) && line.equals(lines[index])));
});

test("fs.walk_circular_lines() stops at whichever limit comes first", () => {
  using dir = tempDir({ rota: "a\nb\nc" });
  for (
    const [cfg, expected] of [
      [undefined, "a b c"],
      [{ loop_count: 2 }, "a b c a b c"],
      [{ line_count: 2 }, "a b"],
      [{ line_count: 5 }, "a b c"],
      [{ loop_count: 2, line_count: 4 }, "a b c a"],
      [{ loop_count: Infinity, line_count: 7 }, "a b c a b c a"],
      [{ loop_count: 0 }, ""],
      [{ loop_count: Infinity, line_count: 0 }, ""],
    ]
  ) assert.equal([...walk_circular_lines(dir.at("rota"), cfg)].join(" "), expected);
});

test("fs.walk_circular_lines() goes on for ever, but not over an empty file", () => {
  using dir = tempDir({ one: "a\n", empty: "" });
  const [first, , third] = walk_circular_lines(dir.at("one"), { loop_count: 1 / 0, decode: false });
  assert.deepEqual([first, third], [Buffer.from("a"), Buffer.from("a")]);
  assert.deepEqual([...walk_circular_lines(dir.at("empty"), { loop_count: Infinity })], []);
});

test("fs.get_content_hash() gives the SHA-1 digest, or its start", () => {
  using dir = tempDir({ "-a b$": "content" });
  const digest = createHash("sha1").update("content").digest("hex");
  assert.equal(get_content_hash(dir.at("-a b$")), digest);
  assert.equal(get_content_hash(dir.at("-a b$"), { length: 7 }), digest.slice(0, 7));
});

test("fs reports a missing file, and names a bad option as the caller wrote it", () => {
  using dir = tempDir();
  const path = dir.at("none");
  assert.throws(() => [...walk_lines(path)], { code: "ENOENT" });
  assert.throws(() => get_content_hash(path), { code: "ENOENT" });
  assert.throws(() => walk_circular_lines(path, { loop_count: -1 }), /"loop_count" must be/);
  assert.throws(() => walk_circular_lines(path, { line_count: 1.5 }), /"line_count" must be/);
  for (const length of [0, 41, "7"]) {
    assert.throws(() => get_content_hash(path, { length }), /"length" must be an integer from 1/);
  }
});

test("the walks refuse a legacy code page, until its encoding is named", () => {
  using dir = tempDir({ names: Uint8Array.of(0x5a, 0x6f, 0xeb, 0x0a) });
  const [path, encoding] = [dir.at("names"), "windows-1252"];
  assert.throws(() => [...fs.walk_lines(path)], /"encoding"/);
  assert.deepEqual([...fs.walk_lines(path, { encoding })], ["Zoë"]);
  assert.deepEqual([...fs.walk_circular_lines(path, { encoding, loop_count: 2 })], ["Zoë", "Zoë"]);
});
