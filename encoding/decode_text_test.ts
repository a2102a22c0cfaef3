import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { fc } from "../tests/support/property.ts";
import { decodeText } from "./decode_text.ts";

const le = (text) => Buffer.from(text, "utf16le");
const be = (text) => le(text).swap16();
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

test("decodeText() goes by the byte-order mark, even against the option", () => {
  fc.assert(fc.property(fc.string({ unit: "grapheme" }), (text) => {
    for (const encode of [Buffer.from, le, be]) {
      assert.equal(decodeText(encode(`\ufeff${text}`)), text);
      assert.equal(decodeText(encode(`\ufeff${text}`), { encoding: "latin1" }), text);
    }
    assert.equal(decodeText(Buffer.from(text)), text);
  }));
});

test("decodeText() knows UTF-16 without a mark, in any script", () => {
  for (
    const text of ["7", "{}", "café\r\n", "привет мир", "こんにちは\n", "一二三\n四五\n", "😀 a"]
  ) {
    assert.equal(decodeText(le(text)), text);
    assert.equal(decodeText(be(text)), text);
  }
});

test("decodeText() takes UTF-8 with stray NULs for UTF-8", () => {
  for (
    const text of [
      "one two\nabc\n\0three\n",
      "./a\0./bcd\0",
      "ab\n\0\0\0",
      `${"\0".repeat(99)}log\n`,
    ]
  ) {
    assert.equal(decodeText(Buffer.from(text)), text);
  }
  assert.equal(decodeText(hex("61 00"), { encoding: "utf-8" }), "a\0");
});

test("decodeText() does not misread UTF-32", () => {
  for (const bytes of ["fffe0000 61000000", "0000feff 00000061", "61000000", "00000061"]) {
    assert.throws(() => decodeText(hex(bytes)), { name: "ParseError", message: /UTF-32/ });
  }
});

test("decodeText() names the file, the place, the byte and the option", () => {
  const bytes = Buffer.concat([Buffer.from("\ufeffa\r\nb\r😀caf"), hex("e9 0a")]);
  assert.throws(() => decodeText(bytes, { file: "menu.txt" }), {
    name: "ParseError",
    message: "Cannot decode text: byte 0xE9 is not valid UTF-8; name the right encoding in the " +
      '"encoding" option, such as "windows-1252" (menu.txt:3:5)',
    file: "menu.txt",
  });
  assert.throws(() => decodeText(le("\ufeffa\nb\ud800c")), { line: 2, column: 2 });
  assert.throws(() => decodeText(hex("fffe 6100 62")), { message: /0x62.*UTF-16LE/, column: 2 });
});

test("decodeText() finds the first invalid byte wherever it lies", () => {
  const faults = fc.constantFrom("ff", "c3", "e282", "c080", "eda080", "f4908080");
  fc.assert(
    fc.property(fc.nat(4000), fc.nat(9), faults, fc.nat(2), (lines, width, bad, tail) => {
      const before = Buffer.from("é€😀\r\n".repeat(lines) + "€".repeat(width));
      const bytes = Buffer.concat([before, hex(bad), Buffer.from("x".repeat(tail))]);
      assert.throws(() => decodeText(bytes), { line: lines + 1, column: width + 1 });
    }),
    { numRuns: 40 },
  );
});

test("decodeText() reads legacy encodings as the standard says, on every runtime", () => {
  for (
    const [encoding, bytes, text] of [
      ["windows-1252", "80 81 85 93 94 9f e9", "€\x81…“”Ÿé"],
      [" Latin1", "80", "€"],
      ["windows-1251", "cc e8 f0", "Мир"],
      ["ibm866", "1a 1c 7f 80", "\x1a\x1c\x7fА"],
      ["koi8-u", "ae be", "ўЎ"],
      ["iso-8859-16", "a1 aa cf d0 fe ff", "ĄȘÏĐțÿ"],
      ["macintosh", "8e", "é"],
      ["shift_jis", "93 fa 1a 1c 7f", "日\x1a\x1c\x7f"],
      ["gbk", "d6 d0 a2 e3", "中€"],
      ["euc-kr", "c7 d1", "한"],
      ["utf16le", "3f 04", "п"],
    ]
  ) assert.equal(decodeText(hex(bytes), { encoding }), text, encoding);
});

test("decodeText() reports bytes that a legacy encoding lacks", () => {
  for (const [encoding, bytes] of [["windows-1253", "aa"], ["windows-874", "db"], ["big5", "80"]]) {
    assert.throws(() => decodeText(hex(`41 ${bytes}`), { encoding }), { line: 1, column: 2 });
  }
});

test("decodeText() refuses wrong arguments", () => {
  assert.throws(() => decodeText("text"), /"bytes" must be a Uint8Array/);
  assert.throws(() => decodeText(hex(""), "utf-8"), /"options" must be an object/);
  assert.throws(() => decodeText(hex(""), { encoding: "ebcdic" }), RangeError);
  assert.throws(() => decodeText(hex(""), { encoding: 8 }), TypeError);
});
