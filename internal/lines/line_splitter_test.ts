import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { fc } from "../../tests/support/property.ts";
import { LineSplitter } from "./line_splitter.ts";

function split(bytes, sizes) {
  const splitter = new LineSplitter({ file: "f", bytes: false, maxLineLength: Infinity });
  const lines = [];
  for (let at = 0, turn = 0, count = 1; count > 0 && !splitter.fault; at += count) {
    const chunk = bytes.subarray(at, at + sizes[turn++ % sizes.length]);
    splitter.space().set(chunk);
    lines.push(...splitter.take(count = chunk.length));
  }
  return { lines, fault: splitter.fault };
}

// U+0A0D and U+0D0A hold the bytes of a line break in UTF-16.
const texts = fc.string({
  unit: fc.constantFrom(..."aé€😀\r\r\n\n\u2028\u0a0d\u0d0a\ufeff\ufffd"),
});
const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

test("LineSplitter gives the same lines under every split into reads", () => {
  fc.assert(fc.property(texts, sizes, (text, sizes) => {
    const lines = text.split(/\r\n|\r|\n/);
    if (lines.at(-1) === "") lines.pop();
    const utf16 = () => Buffer.from(`\ufeff${text}`, "utf16le");
    for (const bytes of [Buffer.from(`\ufeff${text}`), utf16(), utf16().swap16()]) {
      assert.deepEqual(split(bytes, sizes), { lines, fault: undefined });
    }
  }));
});

test("LineSplitter gives the lines before an invalid byte, and its place, under every split", () => {
  fc.assert(fc.property(texts, texts, sizes, (before, after, sizes) => {
    const bytes = Buffer.concat([Buffer.from(`>${before}`), Buffer.of(0xc0), Buffer.from(after)]);
    const expected = `>${before}`.split(/\r\n|\r|\n/);
    const { lines, fault } = split(bytes, sizes);
    assert.deepEqual([fault.line, fault.column], [expected.length, [...expected.pop()].length + 1]);
    assert.deepEqual(lines, expected);
  }));
});
