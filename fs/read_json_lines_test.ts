import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { openFiles } from "../tests/support/faults.ts";
import { tempDir } from "../tests/support/temp_dir.ts";
import { readJsonLines } from "./read_json_lines.ts";

async function read(path, options, values = []) {
  for await (const value of readJsonLines(path, options)) values.push(value);
  return values;
}

test("readJsonLines() takes any value, as people save the file", async () => {
  using dir = tempDir();
  const text = '\ufeff{"a":"é\u2028"}\r\n \r\nnull\n\ufeff0\rfalse';
  for (const encoding of ["utf8", "utf16le"]) {
    const path = dir.write("a", Buffer.from(text, encoding));
    assert.deepEqual(await read(path), [{ a: "é\u2028" }, null, 0, false]);
  }
  assert.deepEqual(await read(dir.write("a", "")), []);
});

test("readJsonLines() gives all before a bad line, and then its place", async () => {
  using dir = tempDir({ a: `${"1\n\n".repeat(50_000)}{"a":x}\n2\n` });
  const values = [];
  await assert.rejects(read(dir.at("a"), {}, values), {
    name: "ParseError",
    file: dir.at("a"),
    line: 100_001,
    column: 6,
    message: /^(?!.*line 1,).*a:100001:6\)$/,
  });
  assert.deepEqual([values.length, openFiles(dir.path)], [50_000, []]);
  await assert.rejects(read(dir.write("b", '{\n  "a": 1\n}')), /on one line/);
});

test("readJsonLines() goes on after a bad line with onError", async () => {
  using dir = tempDir({ a: '1\n{"cut\n3\n' });
  const lines = [];
  assert.deepEqual(await read(dir.at("a"), { onError: ({ line }) => lines.push(line) }), [1, 3]);
  assert.deepEqual(lines, [2]);
});

test("readJsonLines() opens the file at the first step, and closes it with the loop", async () => {
  using dir = tempDir();
  const values = readJsonLines(dir.at("a"));
  dir.write("a", "1\nbad");
  for await (const value of values) if (value === 1) break;
  assert.deepEqual(openFiles(dir.path), []);
  await assert.rejects(read(dir.at("a"), { signal: AbortSignal.abort() }), { name: "AbortError" });
});
