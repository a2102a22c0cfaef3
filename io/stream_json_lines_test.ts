import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { test } from "node:test";
import { streamJsonLines } from "./stream_json_lines.ts";

async function collect(values, seen = []) {
  for await (const value of values) seen.push(value);
  return seen;
}

test("streamJsonLines() reads UTF-16 with CRLF and blank lines, a byte at a time", async () => {
  const bytes = Buffer.from('\ufeff{"a":"é"}\r\n\r\nnull\r\n[1]', "utf16le");
  const source = Readable.from(Array.from(bytes, (byte) => Uint8Array.of(byte)));
  assert.deepEqual(await collect(streamJsonLines(source)), [{ a: "é" }, null, [1]]);
});

test("streamJsonLines() fails at a cut value, after the values before it", async () => {
  const seen = [];
  await assert.rejects(collect(streamJsonLines(new Blob(['1\n\n{"a":'])), seen), {
    name: "ParseError",
    file: undefined,
    line: 3,
  });
  assert.deepEqual(seen, [1]);
});

test("streamJsonLines() passes bad lines to onError, and continues", async () => {
  const lines = [];
  const values = streamJsonLines(new Blob(["1\n{\n3\n"]), { onError: (e) => lines.push(e.line) });
  assert.deepEqual([await collect(values), lines], [[1, 3], [2]]);
  assert.throws(() => streamJsonLines(new Blob([]), { onError: 1 }), /"onError" must be/);
});

test("streamJsonLines() cancels its source after a break, a bad line or a long line", async () => {
  for (const [text, options] of [["1\n"], ["x\n"], ["123\n", { maxLineLength: 2 }]]) {
    const source = new Readable({ read() {} });
    source.push(text);
    const first = async () => {
      for await (const value of streamJsonLines(source, options)) return value;
    };
    assert.match(String(await first().catch(({ name }) => name)), /^(1|ParseError|LimitError)$/);
    assert.ok(source.destroyed);
  }
});
